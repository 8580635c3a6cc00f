import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.TypeAdapter;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import java.io.IOException;
import java.io.StringReader;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PublicKey;
import java.security.Signature;
import java.security.SignatureException;
import java.security.spec.RSAPublicKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Verifies a desktop licence's session.json. Reads no file, clock or network. */
public final class SessionVerifier {
  public enum Mode { ONLINE, OFFLINE }

  public enum Reason {
    MALFORMED_SESSION, UNSUPPORTED_SCHEMA, TOKEN_MISSING, MALFORMED_TOKEN, WRONG_ALGORITHM, UNKNOWN_KEY,
    BAD_SIGNATURE, WRONG_ISSUER, WRONG_TOKEN_TYPE, WRONG_PRODUCT, WRONG_DEVICE, CLOCK_SET_BACK, EXPIRED
  }

  /** {@code expiresAt} is in epoch seconds, which a JWT may give with a fraction. */
  public record License(Mode mode, String licenseId, List<String> entitlements, double expiresAt) {}

  /** The session unlocks nothing; {@code reason} says why. */
  public static final class Rejected extends Exception {
    private static final long serialVersionUID = 1;
    public final Reason reason;

    Rejected(Reason reason) {
      super(reason.name());
      this.reason = reason;
    }
  }

  private static final int CLOCK_SKEW_SECONDS = 120;
  private static final Pattern TOKEN = Pattern.compile("[\\w-]+\\.[\\w-]+\\.[\\w-]*");
  private static final TypeAdapter<JsonElement> JSON = new Gson().getAdapter(JsonElement.class);
  // The words of JSON. Even when not lenient, Gson 2.10 accepts TRUE, \', a raw newline in a string and a BOM.
  private static final Pattern JSON_WORDS = Pattern.compile(
      "(?:[ \\t\\r\\n{}\\[\\]:,0-9.eE+-]|true|false|null"
          + "|\"(?:[^\"\\\\\\x00-\\x1f]|\\\\[\"\\\\/bfnrt]|\\\\u\\p{XDigit}{4})*+\")*+");

  private final Map<String, PublicKey> keys = new HashMap<>();
  private final String issuer;
  private final String productCode;
  private final String deviceFingerprint;

  /** {@code jwkSet} is the text of the JWK set that is embedded in the application. */
  public SessionVerifier(String jwkSet, String issuer, String productCode, String deviceFingerprint)
      throws GeneralSecurityException {
    for (JsonElement element : JsonParser.parseString(jwkSet).getAsJsonObject().getAsJsonArray("keys")) {
      JsonObject jwk = element.getAsJsonObject();
      var spec = new RSAPublicKeySpec(unsigned(jwk.get("n")), unsigned(jwk.get("e")));
      keys.put(jwk.get("kid").getAsString(), KeyFactory.getInstance("RSA").generatePublic(spec));
    }
    this.issuer = issuer;
    this.productCode = productCode;
    this.deviceFingerprint = deviceFingerprint;
  }

  /** Times are epoch seconds; {@code latestSeen} may be null. */
  public License verify(String session, long now, Long latestSeen, boolean allowOffline) throws Rejected {
    JsonObject file = jsonObject(session, Reason.MALFORMED_SESSION);
    require("2".equals(string(file.get("schemaVersion"))), Reason.UNSUPPORTED_SCHEMA);
    long latest = latestSeen == null ? now : Math.max(now, latestSeen);

    // Only the tokens are signed, so no other field of the file is read.
    try {
      return check(file.get("sessionToken"), Mode.ONLINE, now, latest);
    } catch (Rejected online) {
      if (online.reason == Reason.CLOCK_SET_BACK || !allowOffline) throw online;
      try {
        return check(file.get("offlineToken"), Mode.OFFLINE, now, latest);
      } catch (Rejected offline) {
        boolean lapsed = online.reason == Reason.EXPIRED || online.reason == Reason.TOKEN_MISSING;
        throw lapsed && offline.reason != Reason.TOKEN_MISSING ? offline : online;
      }
    }
  }

  private License check(JsonElement token, Mode mode, long now, long latest) throws Rejected {
    JsonObject claims = signedClaims(token);
    String sub = string(claims.get("sub"));
    String dfp = string(claims.get("dfp"));
    String aud = string(claims.get("aud"));
    require(sub != null && dfp != null && aud != null, Reason.MALFORMED_TOKEN);
    List<String> ent = strings(claims.get("ent"));
    double iat = number(claims.get("iat"));
    double exp = number(claims.get("exp"));

    boolean offline = mode == Mode.OFFLINE;
    String audience = offline ? productCode + ":offline" : productCode;
    require(issuer.equals(string(claims.get("iss"))), Reason.WRONG_ISSUER);
    require(offline ? "offline".equals(string(claims.get("typ"))) : !claims.has("typ"), Reason.WRONG_TOKEN_TYPE);
    require(asciiLower(aud).equals(asciiLower(audience)), Reason.WRONG_PRODUCT);
    require(dfp.equals(deviceFingerprint), Reason.WRONG_DEVICE);
    require(now + CLOCK_SKEW_SECONDS >= Math.max(iat, latest), Reason.CLOCK_SET_BACK);
    require(latest < exp, Reason.EXPIRED);
    return new License(mode, sub, ent, exp);
  }

  private JsonObject signedClaims(JsonElement field) throws Rejected {
    String token = string(field);
    require(field != null && !field.isJsonNull() && !"".equals(token), Reason.TOKEN_MISSING);
    require(token != null && TOKEN.matcher(token).matches(), Reason.MALFORMED_TOKEN);
    String[] parts = token.split("\\.", -1);
    JsonObject header = jsonPart(parts[0]);
    JsonObject claims = jsonPart(parts[1]);
    byte[] signature = base64url(parts[2]);

    require("RS256".equals(string(header.get("alg"))), Reason.WRONG_ALGORITHM);
    PublicKey key = keys.get(string(header.get("kid")));
    require(key != null, Reason.UNKNOWN_KEY);
    try {
      Signature rs256 = Signature.getInstance("SHA256withRSA");
      rs256.initVerify(key);
      rs256.update((parts[0] + "." + parts[1]).getBytes(StandardCharsets.US_ASCII));
      require(rs256.verify(signature), Reason.BAD_SIGNATURE);
    } catch (SignatureException wrongLength) {
      throw new Rejected(Reason.BAD_SIGNATURE);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("Cannot verify RS256 with the embedded key", e);
    }
    return claims;
  }

  private static void require(boolean condition, Reason reason) throws Rejected {
    if (!condition) throw new Rejected(reason);
  }

  private static BigInteger unsigned(JsonElement base64url) {
    return new BigInteger(1, Base64.getUrlDecoder().decode(base64url.getAsString()));
  }

  private static byte[] base64url(String part) throws Rejected {
    require(part.length() % 4 != 1, Reason.MALFORMED_TOKEN);
    return Base64.getUrlDecoder().decode(part);
  }

  private static JsonObject jsonPart(String part) throws Rejected {
    try {
      var text = StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(base64url(part)));
      return jsonObject(text.toString(), Reason.MALFORMED_TOKEN);
    } catch (CharacterCodingException e) {
      throw new Rejected(Reason.MALFORMED_TOKEN);
    }
  }

  // JsonParser and Gson.fromJson are lenient: they accept comments, single quotes and bare words.
  private static JsonObject jsonObject(String text, Reason reason) throws Rejected {
    require(JSON_WORDS.matcher(text).matches(), reason);
    try (JsonReader reader = new JsonReader(new StringReader(text))) {
      JsonElement value = JSON.read(reader);
      require(value.isJsonObject() && reader.peek() == JsonToken.END_DOCUMENT, reason);
      return value.getAsJsonObject();
    } catch (IOException e) {
      throw new Rejected(reason);
    }
  }

  /** Null unless the value is a JSON string. getAsString alone would turn 2 and ["2"] into "2". */
  private static String string(JsonElement value) {
    boolean isString = value != null && value.isJsonPrimitive() && value.getAsJsonPrimitive().isString();
    return isString ? value.getAsString() : null;
  }

  private static double number(JsonElement value) throws Rejected {
    boolean isNumber = value != null && value.isJsonPrimitive() && value.getAsJsonPrimitive().isNumber();
    require(isNumber, Reason.MALFORMED_TOKEN);
    return value.getAsDouble();
  }

  private static List<String> strings(JsonElement value) throws Rejected {
    require(value != null && value.isJsonArray(), Reason.MALFORMED_TOKEN);
    List<String> items = new ArrayList<>();
    for (JsonElement item : value.getAsJsonArray()) items.add(string(item));
    require(!items.contains(null), Reason.MALFORMED_TOKEN);
    return List.copyOf(items);
  }

  // equalsIgnoreCase would also take the Kelvin sign for "k".
  private static String asciiLower(String text) {
    StringBuilder lower = new StringBuilder();
    for (char c : text.toCharArray()) lower.append(c >= 'A' && c <= 'Z' ? Character.toLowerCase(c) : c);
    return lower.toString();
  }
}
