package io.reldas.benchmarks;

import java.sql.Connection;
import java.util.concurrent.Callable;

/** The transaction around the work of peers that leave it to their caller. */
final class Transaction {
  private Transaction() {}

  static <T> T call(Connection connection, Callable<T> work) throws Exception {
    connection.setAutoCommit(false);
    try {
      T result = work.call();
      connection.commit();
      return result;
    } catch (Exception e) {
      connection.rollback();
      throw e;
    } finally {
      connection.setAutoCommit(true);
    }
  }

  /** Refuses a batch unless each of its statements changed exactly one row. */
  static int[] requireOneEach(int[] counts) {
    for (int count : counts) {
      if (count != 1) {
        throw new IllegalStateException("A guarded statement reported " + count + " rows");
      }
    }
    return counts;
  }
}
