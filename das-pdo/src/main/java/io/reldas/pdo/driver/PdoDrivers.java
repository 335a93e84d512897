package io.reldas.pdo.driver;

import io.reldas.pdo.internal.drivers.Registry;

/**
 * Adds and removes drivers at run time. Thread-safe; open connections keep the driver they have.
 */
public final class PdoDrivers {
  private PdoDrivers() {}

  /**
   * Adds a driver.
   *
   * @throws IllegalArgumentException if its name is taken or malformed, or its version is not ours
   */
  public static void register(PdoDriver driver) {
    Registry.register(driver);
  }

  /** Removes the driver of this name, built in or not; false if there is none. */
  public static boolean unregister(String name) {
    return Registry.unregister(name);
  }
}
