import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Usage: RunVectors vectors.json */
public final class RunVectors {
  record Case(String name, String session, long now, Long latestSeen, boolean allowOffline, JsonObject expected) {}

  record Fingerprint(String machineId, String fingerprint) {}

  record Vectors(JsonObject keys, String issuer, String productCode, String deviceFingerprint,
      List<Fingerprint> fingerprints, List<Case> cases) {}

  private static final Gson GSON = new Gson();
  private static int passed;
  private static int failed;

  public static void main(String[] args) throws Exception {
    if (args.length != 1) {
      System.err.println("Usage: RunVectors <vectors.json>");
      System.exit(1);
    }
    Vectors vectors = GSON.fromJson(Files.readString(Path.of(args[0])), Vectors.class);
    var verifier = new SessionVerifier(
        vectors.keys().toString(), vectors.issuer(), vectors.productCode(), vectors.deviceFingerprint());
    for (Case c : vectors.cases()) compare(c.name(), c.expected(), answer(verifier, c));
    for (Fingerprint f : vectors.fingerprints()) {
      compare("fingerprint of " + GSON.toJson(f.machineId()), f.fingerprint(), DeviceFingerprint.of(f.machineId()));
    }

    if (vectors.cases().isEmpty()) System.out.println("FAIL no case ran");
    System.out.println("java: " + passed + " passed, " + failed + " failed");
    System.exit(failed > 0 || vectors.cases().isEmpty() ? 1 : 0);
  }

  private static JsonElement answer(SessionVerifier verifier, Case c) {
    try {
      var license = verifier.verify(c.session(), c.now(), c.latestSeen(), c.allowOffline());
      return GSON.toJsonTree(Map.of(
          "mode", license.mode().name().toLowerCase(Locale.ROOT),
          "licenseId", license.licenseId(),
          "entitlements", license.entitlements(),
          "expiresAt", license.expiresAt()));
    } catch (SessionVerifier.Rejected e) {
      return GSON.toJsonTree(Map.of("reason", e.reason));
    } catch (RuntimeException e) {
      return GSON.toJsonTree(Map.of("crash", e.toString()));
    }
  }

  private static void compare(String name, Object expected, Object actual) {
    if (expected.equals(actual)) {
      passed++;
    } else {
      failed++;
      System.out.println("FAIL " + name + ": expected " + expected + ", got " + actual);
    }
  }
}
