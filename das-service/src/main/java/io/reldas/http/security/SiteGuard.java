package io.reldas.http.security;

import io.reldas.DasException;
import io.reldas.http.settings.Settings;
import io.reldas.http.wire.Json;
import io.reldas.http.wire.Problem;
import java.net.InetAddress;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Keeps other sites' pages out. A service without authentication trusts whatever reaches loopback,
 * and a browser lets any page do that: directly, which Origin shows, or through a name that its
 * owner points at 127.0.0.1, which Host shows.
 */
public final class SiteGuard {
  private static final Pattern LOOPBACK =
      Pattern.compile("localhost|127(\\.\\d{1,3}){3}|\\[::1]|\\[0(:0){6}:1]");

  private final List<String> hosts;
  private final boolean anyHost;

  /**
   * A guard for a service about to listen.
   *
   * @throws DasException if it would listen beyond loopback without authentication
   */
  public SiteGuard(Settings settings, InetAddress address) {
    if (!address.isLoopbackAddress() && !settings.auth().isConfigured()) {
      throw new DasException(
          "Refusing to listen on "
              + settings.host()
              + " without authentication: anyone who reaches it could read and write. Add auth to"
              + " the settings, or listen on 127.0.0.1");
    }
    hosts = settings.hosts();
    anyHost = !address.isLoopbackAddress() && hosts.isEmpty();
  }

  /** Refuses a request with these headers if it was meant for, or sent by, another site. */
  public void check(@Nullable String hostHeader, @Nullable String origin) {
    String host = Objects.toString(hostHeader, "").toLowerCase(Locale.ROOT);
    if (!anyHost && !LOOPBACK.matcher(withoutPort(host)).matches() && !isListed(host)) {
      throw new Problem(
          Problem.Kind.FORBIDDEN,
          "This service does not answer to the host " + Json.quote(host) + " (see hosts)");
    }
    if (origin != null) {
      String site = origin.toLowerCase(Locale.ROOT).replaceFirst("^https?://", "");
      if (!site.equals(host) && !hosts.contains(site)) {
        throw new Problem(
            Problem.Kind.FORBIDDEN, "Pages of " + Json.quote(origin) + " may not use this service");
      }
    }
  }

  private boolean isListed(String host) {
    return hosts.contains(host) || hosts.contains(withoutPort(host));
  }

  private static String withoutPort(String authority) {
    return authority.replaceFirst(":\\d+$", "");
  }
}
