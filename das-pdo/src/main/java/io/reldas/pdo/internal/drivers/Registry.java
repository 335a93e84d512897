package io.reldas.pdo.internal.drivers;

import io.reldas.pdo.PdoException;
import io.reldas.pdo.driver.PdoDriver;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.concurrent.ConcurrentSkipListMap;
import org.slf4j.LoggerFactory;

/** The drivers by name: the built-in ones, service providers, and those registered by hand. */
public final class Registry {
  /** Serves {@code jdbc:} URLs, and engines that no other driver knows. */
  public static final PdoDriver GENERIC = new GenericDriver();

  private static final Map<String, PdoDriver> DRIVERS = new ConcurrentSkipListMap<>();

  static {
    List.of(
            new PgsqlDriver(),
            new MysqlDriver(),
            new SqliteDriver(),
            new H2Driver(),
            new FirebirdDriver(),
            new OciDriver(),
            new IbmDriver(),
            new InformixDriver(),
            new CubridDriver(),
            new OdbcDriver(),
            new TransactSqlDriver("sqlsrv"),
            new TransactSqlDriver("dblib"),
            new TransactSqlDriver("mssql"),
            new TransactSqlDriver("sybase"))
        .forEach(Registry::register);
    Iterator<PdoDriver> providers = ServiceLoader.load(PdoDriver.class).iterator();
    // Bounded, since a loader that cannot read its files may fail for ever.
    for (int failures = 0; failures < 100; ) {
      try {
        if (!providers.hasNext()) {
          break;
        }
        register(providers.next());
      } catch (ServiceConfigurationError | IllegalArgumentException e) {
        failures++;
        LoggerFactory.getLogger(PdoDriver.class).warn("A PDO driver was left out", e);
      }
    }
  }

  private Registry() {}

  public static void register(PdoDriver driver) {
    String name = driver.name();
    if (!name.matches("[a-z][a-z0-9_]*") || name.equals("jdbc") || name.equals("uri")) {
      throw new IllegalArgumentException(
          "A driver's name is a lower-case word other than jdbc and uri, but got " + name);
    }
    if (driver.apiVersion() != PdoDriver.API_VERSION) {
      throw new IllegalArgumentException(
          "The "
              + name
              + " driver is for API version "
              + driver.apiVersion()
              + ", not "
              + PdoDriver.API_VERSION);
    }
    if (DRIVERS.putIfAbsent(name, driver) != null) {
      throw new IllegalArgumentException("There is already a driver named " + name);
    }
  }

  public static boolean unregister(String name) {
    return DRIVERS.remove(name) != null;
  }

  public static List<String> names() {
    return List.copyOf(DRIVERS.keySet());
  }

  public static PdoDriver named(String name) {
    PdoDriver driver =
        name.equalsIgnoreCase("jdbc") ? GENERIC : DRIVERS.get(name.toLowerCase(Locale.ROOT));
    if (driver == null) {
      // Anything but a short word is more likely the start of a DSN that lacks its prefix.
      String shown = name.matches("\\w{1,20}") ? " " + name : "";
      throw new PdoException(
          "IM002", "Unknown DSN prefix" + shown + "; expected jdbc, uri or one of " + names());
    }
    return driver;
  }

  /** Whether the driver only finds the way, so that the engine reached decides the rest. */
  public static boolean isForwarder(PdoDriver driver) {
    return driver instanceof GenericDriver || driver instanceof OdbcDriver;
  }

  /** The driver for the engine behind a connection. */
  public static PdoDriver serving(Connection connection) throws SQLException {
    String productName = connection.getMetaData().getDatabaseProductName();
    for (PdoDriver driver : DRIVERS.values()) {
      if (driver.serves(productName)) {
        return driver;
      }
    }
    return GENERIC;
  }
}
