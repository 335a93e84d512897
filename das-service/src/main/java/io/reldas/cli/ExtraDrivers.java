package io.reldas.cli;

import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.List;
import java.util.Properties;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.logging.Logger;

/** Makes the JDBC drivers in some jars available for the rest of the process. */
final class ExtraDrivers {
  private ExtraDrivers() {}

  /** The jars share a class loader, so a driver's own libraries can be among them. */
  static void register(List<Path> jars) {
    URL[] urls = jars.stream().map(ExtraDrivers::url).toArray(URL[]::new);
    ClassLoader loader = new URLClassLoader(urls, ExtraDrivers.class.getClassLoader());
    try {
      List<ServiceLoader.Provider<Driver>> drivers =
          ServiceLoader.load(Driver.class, loader).stream()
              .filter(provider -> provider.type().getClassLoader() == loader)
              .toList();
      if (drivers.isEmpty()) {
        throw CommandFailure.badInput(
            "There is no JDBC driver in " + jars + ", other than one that das already has");
      }
      Thread.currentThread().setContextClassLoader(loader);
      for (ServiceLoader.Provider<Driver> driver : drivers) {
        DriverManager.registerDriver(new Visible(driver.get()));
      }
    } catch (SQLException | ServiceConfigurationError | LinkageError e) {
      throw new CommandFailure(
          ExitCode.BAD_INPUT,
          "Cannot load the JDBC driver in "
              + jars
              + ": "
              + (e.getCause() == null ? e : e.getCause())
              + ". If it needs other jars, give each with --driver",
          e);
    }
  }

  private static URL url(Path jar) {
    if (!Files.isRegularFile(jar)) {
      throw CommandFailure.badInput("Cannot load the driver " + jar + ": there is no such file");
    }
    try {
      return jar.toUri().toURL();
    } catch (MalformedURLException e) {
      throw new CommandFailure(ExitCode.BAD_INPUT, "Cannot load the driver " + jar, e);
    }
  }

  /** DriverManager hides a driver from callers whose class loader cannot see its class. */
  private record Visible(Driver driver) implements Driver {
    @Override
    public Connection connect(String url, Properties properties) throws SQLException {
      return driver.connect(url, properties);
    }

    @Override
    public boolean acceptsURL(String url) throws SQLException {
      return driver.acceptsURL(url);
    }

    @Override
    public DriverPropertyInfo[] getPropertyInfo(String url, Properties properties)
        throws SQLException {
      return driver.getPropertyInfo(url, properties);
    }

    @Override
    public int getMajorVersion() {
      return driver.getMajorVersion();
    }

    @Override
    public int getMinorVersion() {
      return driver.getMinorVersion();
    }

    @Override
    public boolean jdbcCompliant() {
      return driver.jdbcCompliant();
    }

    @Override
    public Logger getParentLogger() throws SQLFeatureNotSupportedException {
      return driver.getParentLogger();
    }
  }
}
