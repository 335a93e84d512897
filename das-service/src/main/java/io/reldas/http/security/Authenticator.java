package io.reldas.http.security;

import io.reldas.http.settings.AuthSettings;
import io.reldas.http.wire.Digests;
import io.reldas.http.wire.Problem;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns an {@code Authorization} header into a caller. Thread-safe. */
public final class Authenticator {
  private static final String SCHEME = "Bearer ";

  private final boolean open;

  /** By digest, so that the time a look-up takes says nothing about a token. */
  private final Map<String, Caller> fixed = new HashMap<>();

  private final @Nullable SignedTokens signed;

  public Authenticator(AuthSettings settings) {
    open = !settings.isConfigured();
    for (AuthSettings.Token token : settings.tokens()) {
      Map<String, String> claims = new HashMap<>(token.claims());
      claims.put("sub", token.subject());
      fixed.put(Digests.of(token.token()), new Caller("token " + token.subject(), claims));
    }
    signed = settings.jwt() == null ? null : new SignedTokens(settings.jwt());
  }

  /** The caller, or a refusal that never repeats the token. */
  public Caller identify(@Nullable String header) {
    if (open) {
      return Caller.LOCAL;
    }
    if (header == null || !header.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
      throw new Problem(
          Problem.Kind.UNAUTHENTICATED, "Send the header Authorization: Bearer TOKEN");
    }
    String token = header.substring(SCHEME.length()).strip();
    Caller caller = fixed.get(Digests.of(token));
    if (caller == null && signed != null) {
      caller = signed.verify(token);
    }
    if (caller == null) {
      throw new Problem(Problem.Kind.UNAUTHENTICATED, "The token is not valid, or has expired");
    }
    return caller;
  }
}
