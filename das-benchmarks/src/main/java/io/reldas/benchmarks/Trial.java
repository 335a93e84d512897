package io.reldas.benchmarks;

import java.util.concurrent.Callable;

/**
 * One turn of one contender, ready to start.
 *
 * @param timed the work; what it returns stays reachable until the heap has been weighed
 * @param check throws unless the result and the database are as plain SQL says they must be, and
 *     puts the database back
 */
record Trial<T>(Callable<T> timed, Check<T> check) {
  interface Check<T> {
    void accept(T result) throws Exception;
  }

  /** A result that has been through bytes, with their number. */
  record Stored(Contender.Loaded restored, int bytes) {}

  static void agree(String subject, Object expected, Object found) {
    if (!expected.equals(found)) {
      throw new IllegalStateException(subject + ": expected " + expected + ", found " + found);
    }
  }
}
