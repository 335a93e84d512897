package io.reldas.http;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/** Servers and programs that a test needs to be told of. */
final class Tools {
  private static final Duration PATIENCE = Duration.ofSeconds(90);

  private Tools() {}

  /** A property's value. Without it the test is skipped, or fails under -Ddas.requireAll=true. */
  static String need(String property) {
    String value = System.getProperty(property, "");
    if (value.isBlank() && Boolean.getBoolean("das.requireAll")) {
      throw new AssertionError("-D" + property + " is missing");
    }
    assumeTrue(!value.isBlank(), "needs -D" + property);
    return value;
  }

  static int freePort() {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static boolean isListening(int port) {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return socket.isConnected();
    } catch (IOException e) {
      return false;
    }
  }

  static void await(String what, BooleanSupplier done) {
    long start = System.nanoTime();
    while (!done.getAsBoolean()) {
      if (System.nanoTime() - start > PATIENCE.toNanos()) {
        throw new AssertionError("Gave up waiting for " + what);
      }
      java.util.concurrent.locks.LockSupport.parkNanos(20_000_000);
    }
  }
}
