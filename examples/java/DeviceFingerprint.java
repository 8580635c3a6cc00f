import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The fingerprint that binds a token to this machine. Run the class to print it. */
public final class DeviceFingerprint {
  private DeviceFingerprint() {}

  public static String of(String machineId) {
    byte[] text = ("bulc-device:" + machineId.strip().toLowerCase(Locale.ROOT)).getBytes(StandardCharsets.UTF_8);
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(text));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("This runtime has no SHA-256", e);
    }
  }

  /** @throws IOException if this machine has no id */
  public static String current() throws IOException {
    String os = System.getProperty("os.name");
    if (os.startsWith("Linux")) return of(linuxId());
    if (os.startsWith("Mac")) return of(macosId());
    if (os.startsWith("Windows")) return of(windowsId());
    throw new IOException("No machine id is defined for the platform " + os);
  }

  private static String linuxId() throws IOException {
    for (String path : List.of("/etc/machine-id", "/var/lib/dbus/machine-id")) {
      try {
        String value = Files.readString(Path.of(path)).strip();
        if (value.matches("\\p{XDigit}{32}") && !value.matches("0+")) return value;
      } catch (IOException unreadable) {
        // Try the next file.
      }
    }
    throw noId("/etc/machine-id or /var/lib/dbus/machine-id");
  }

  private static String macosId() throws IOException {
    return find("ioreg's IOPlatformUUID", "\"IOPlatformUUID\"\\s*=\\s*\"([^\"\\s]+)\"",
        "/usr/sbin/ioreg", "-rd1", "-c", "IOPlatformExpertDevice");
  }

  private static String windowsId() throws IOException {
    // A full path, so that a reg.exe in the working folder or on PATH is not run.
    String root = System.getenv("SystemRoot");
    String reg = (root == null ? "C:\\Windows" : root) + "\\System32\\reg.exe";
    return find("the registry's MachineGuid", "MachineGuid\\s+REG_SZ\\s+(\\S+)",
        reg, "query", "HKLM\\SOFTWARE\\Microsoft\\Cryptography", "/v", "MachineGuid", "/reg:64");
  }

  private static String find(String source, String pattern, String... command) throws IOException {
    try (var output = new ProcessBuilder(command).redirectErrorStream(true).start().getInputStream()) {
      Matcher match = Pattern.compile(pattern).matcher(new String(output.readAllBytes(), StandardCharsets.UTF_8));
      if (match.find()) return match.group(1);
    } catch (IOException e) {
      throw new IOException("Cannot read this machine's id from " + source, e);
    }
    throw noId(source);
  }

  private static IOException noId(String source) {
    return new IOException("This machine has no usable id in " + source);
  }

  public static void main(String[] args) throws IOException {
    System.out.println(current());
  }
}
