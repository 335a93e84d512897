package io.reldas.pdo.fuzz;

import static io.reldas.pdo.fuzz.ScannerTarget.check;

import io.reldas.pdo.Options;
import io.reldas.pdo.PdoException;
import io.reldas.pdo.driver.ConnectRequest;
import io.reldas.pdo.driver.DsnFields;
import io.reldas.pdo.driver.JdbcTarget;
import io.reldas.pdo.internal.drivers.Registry;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;

/** What must hold of DSN translation for any input. Nothing here connects. */
public final class DsnTarget {
  private static final List<String> DRIVERS = Registry.names();
  private static final String PASSWORD = "k7Qz-0b5e9f";

  /** Characters by which a URL of each kind would take further settings. */
  private static final Map<String, String> SETTING_MARKS =
      Map.of(
          "jdbc:postgresql:",
          "?&",
          "jdbc:mariadb:",
          "?&(",
          "jdbc:sqlserver:",
          ";",
          "jdbc:jtds:",
          ";",
          "jdbc:db2:",
          ";=",
          "jdbc:oracle:",
          "?",
          "jdbc:firebird:",
          "?",
          "jdbc:informix-sqli:",
          ";=",
          "jdbc:cubrid:",
          "?",
          "jdbc:ucanaccess:",
          ";");

  private DsnTarget() {}

  public static void fuzzerTestOneInput(byte[] input) {
    if (input.length < 1) {
      return;
    }
    String text = new String(input, 1, input.length - 1, StandardCharsets.UTF_8);
    translatesOrRefuses(DRIVERS.get((input[0] & 0xFF) % DRIVERS.size()), text);
    String libpq = "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'";
    survives(text, libpq, DsnFields.Style.LIBPQ);
    survives(text, text.replace(";", ";;"), DsnFields.Style.PLAIN);
    survives(text, "{" + text.replace("}", "}}") + "}", DsnFields.Style.ODBC);
    if (!text.isEmpty()) {
      JdbcTarget target =
          Registry.named("pgsql")
              .target(new ConnectRequest("dbname=" + libpq, null, null, Options.NONE));
      String path = URI.create(target.url().substring("jdbc:".length())).getPath();
      check(path.equals("/" + text), "the database's name kept", text);
    }
  }

  private static void translatesOrRefuses(String driver, String details) {
    try {
      String url =
          Registry.named(driver)
              .target(new ConnectRequest(details, "ann", PASSWORD, Options.NONE))
              .url();
      check(
          url.startsWith("jdbc:") && (details.contains(PASSWORD) || !url.contains(PASSWORD)),
          "a URL without the password",
          details);
      SETTING_MARKS.forEach(
          (prefix, marks) ->
              check(
                  !url.startsWith(prefix) || marks.chars().allMatch(mark -> url.indexOf(mark) < 0),
                  "no settings in " + url,
                  details));
    } catch (PdoException e) {
      check(e.sqlState().matches("08001|IM002"), "a DSN error", details);
    }
  }

  private static void survives(String value, String written, DsnFields.Style style) {
    Map<String, String> fields = DsnFields.parse("a=1;Key=" + written + ";z=2", style).toMap();
    check(
        fields.equals(Map.of("a", "1", "key", value, "z", "2")),
        "the value kept in " + style,
        written);
  }
}
