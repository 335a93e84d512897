package io.reldas.pdo.internal.drivers;

import io.reldas.pdo.Attribute;
import io.reldas.pdo.PdoException;
import io.reldas.pdo.driver.ConnectRequest;
import io.reldas.pdo.driver.DsnFields;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Checks the parts of a DSN that go into a JDBC URL, so that none can add a setting to it. */
final class Addresses {
  private static final Pattern HOST = Pattern.compile("[\\p{L}\\p{N}_.-]+");
  private static final Pattern IPV6 =
      Pattern.compile("\\[?([0-9a-fA-F.]*+:[0-9a-fA-F.]*+:[0-9a-fA-F:.]*+)]?");
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(30);

  private Addresses() {}

  /** {@code host:port}. A port written after the host wins, as it does in PHP. */
  static String hostAndPort(String host, String port) {
    Matcher ipv6 = IPV6.matcher(host.strip());
    if (ipv6.matches()) {
      return "[" + ipv6.group(1) + "]:" + port(port);
    }
    int colon = host.lastIndexOf(':');
    if (colon < 0) {
      return host(host) + ":" + port(port);
    }
    String name = host.substring(0, colon);
    return (name.startsWith("[") && name.endsWith("]") && IPV6.matcher(name).matches()
            ? name
            : host(name))
        + ":"
        + port(host.substring(colon + 1));
  }

  /** A host, or an IPv6 address without its brackets. */
  static String bareHost(String host) {
    Matcher ipv6 = IPV6.matcher(host.strip());
    return ipv6.matches() ? ipv6.group(1) : host(host);
  }

  static String host(String host) {
    if (!HOST.matcher(host.strip()).matches()) {
      throw refusal("the host must be a name or an IP address");
    }
    return host.strip();
  }

  static int port(String port) {
    int number = port.strip().matches("\\d{1,5}") ? Integer.parseInt(port.strip()) : 0;
    if (number < 1 || number > 65_535) {
      throw refusal("the port must be a number from 1 to 65535");
    }
    return number;
  }

  /** For URLs that have no way to escape. */
  static String plain(String key, String value) {
    if (!value.matches("[\\p{L}\\p{N}_.$#@ -]+")) {
      throw refusal(key + " is required, and may hold only letters, digits and _.$#@-");
    }
    return value;
  }

  static String encoded(String value) {
    return URLEncoder.encode(value, StandardCharsets.UTF_8).replace("+", "%20");
  }

  static Duration timeout(ConnectRequest request) {
    return request.options().get(Attribute.TIMEOUT, CONNECT_TIMEOUT);
  }

  static String millis(Duration time) {
    return Long.toString(Math.min(TimeUnit.MILLISECONDS.convert(time), Integer.MAX_VALUE));
  }

  static String seconds(Duration time) {
    return Long.toString(
        Math.min((Long.parseLong(millis(time)) + 999) / 1000, Integer.MAX_VALUE / 1000));
  }

  /** Copies a field to a JDBC property, if the DSN has it. */
  static void copy(DsnFields fields, String key, Map<String, String> properties, String property) {
    String value = fields.get(key);
    if (value != null) {
      properties.put(property, value);
    }
  }

  /** The arguments, or where one is missing the DSN's {@code user} or {@code password}. */
  static Map<String, String> credentials(ConnectRequest request, DsnFields fields) {
    Map<String, String> properties = new HashMap<>();
    copy(fields, "user", properties, "user");
    copy(fields, "password", properties, "password");
    properties.putAll(request.credentials());
    return properties;
  }

  /** The arguments, overridden by the DSN's {@code UID} and {@code PWD}. */
  static Map<String, String> odbcCredentials(ConnectRequest request, DsnFields fields) {
    Map<String, String> properties = request.credentials();
    copy(fields, "uid", properties, "user");
    copy(fields, "pwd", properties, "password");
    return properties;
  }

  /** A bare name is short for {@code DSN=name}. */
  static DsnFields odbcFields(String details) {
    return DsnFields.parse(
        details.contains("=") ? details : "DSN=" + details, DsnFields.Style.ODBC);
  }

  static boolean namesCatalogueEntry(String prefix, String details) {
    return prefix.matches("(?i)odbc|informix") && odbcFields(details).get("dsn") != null;
  }

  static boolean isOn(String key, String value) {
    return switch (value.toLowerCase(Locale.ROOT)) {
      case "1", "true", "yes", "mandatory" -> true;
      case "0", "false", "no", "optional" -> false;
      default -> throw refusal(key + " must be 1, 0, true or false");
    };
  }

  /** An unknown key is not shown: after a stray separator it is the rest of a password. */
  static void allowOnly(DsnFields fields, Collection<String> keys) {
    int position = 0;
    for (String key : fields.toMap().keySet()) {
      position++;
      if (!keys.contains(key)) {
        throw refusal("key number " + position + " is not one of " + new TreeSet<>(keys));
      }
    }
  }

  static PdoException refusal(String problem) {
    return new PdoException("08001", "Unusable DSN: " + problem);
  }
}
