package io.reldas.http.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The ways in which callers prove who they are. With none, the service stays on loopback. */
public record AuthSettings(List<Token> tokens, @Nullable Jwt jwt) {
  private static final int SHORTEST_TOKEN = 16;
  private static final int SHORTEST_SECRET = 32;

  /** A fixed bearer token and the caller it stands for. */
  public record Token(String token, String subject, Map<String, String> claims) {
    @Override
    public String toString() {
      return "the token of " + subject;
    }
  }

  /** Signed tokens, checked with either a shared secret or the key set at an address. */
  public record Jwt(String issuer, String audience, @Nullable String secret, @Nullable URI keys) {
    @Override
    public String toString() {
      return "tokens of " + issuer;
    }
  }

  public boolean isConfigured() {
    return !tokens.isEmpty() || jwt != null;
  }

  static AuthSettings read(Section auth, Path folder, Map<String, String> environment) {
    auth.only("tokens", "jwt");
    Map<String, Token> tokens = new LinkedHashMap<>();
    for (Section entry : auth.sections("tokens")) {
      entry.only("token", "subject", "claims");
      String token = entry.expand("token", entry.required("token"), environment);
      if (token.length() < SHORTEST_TOKEN || !token.matches("[!-~]+")) {
        throw entry.fault(
            "token", "it needs at least " + SHORTEST_TOKEN + " ASCII characters and no space");
      }
      Token read = new Token(token, entry.required("subject"), entry.section("claims").toTexts());
      if (tokens.put(token, read) != null) {
        throw entry.fault("token", "an earlier entry has the same token");
      }
    }
    return new AuthSettings(
        List.copyOf(tokens.values()),
        auth.has("jwt") ? jwt(auth.section("jwt"), folder, environment) : null);
  }

  private static Jwt jwt(Section jwt, Path folder, Map<String, String> environment) {
    jwt.only("issuer", "audience", "secret", "jwks");
    String secret = jwt.expanded("secret", environment);
    String keys = jwt.expanded("jwks", environment);
    if ((secret == null) == (keys == null)) {
      throw jwt.fault("", "give either secret or jwks");
    }
    if (secret != null && secret.getBytes(UTF_8).length < SHORTEST_SECRET) {
      throw jwt.fault("secret", "it needs at least " + SHORTEST_SECRET + " bytes");
    }
    return new Jwt(
        jwt.required("issuer"),
        jwt.required("audience"),
        secret,
        keys == null ? null : keySet(jwt, keys, folder));
  }

  private static URI keySet(Section jwt, String keys, Path folder) {
    if (!keys.contains("://")) {
      return Settings.file(jwt, "jwks", folder, keys).toUri();
    }
    if (keys.matches("https://[\\w.:\\[\\]-]+(/[\\w./~?=&-]*)?")
        || keys.matches("http://(localhost|127\\.0\\.0\\.1)(:\\d+)?/[\\w./~?=&-]*")) {
      return URI.create(keys);
    }
    throw jwt.fault("jwks", "expected a file or an https:// address");
  }
}
