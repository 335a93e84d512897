package io.reldas.benchmarks;

import java.util.List;

/** One library's way to read the company join and to save changes to it while disconnected. */
interface Contender extends AutoCloseable {
  /** The join that all read. Its parameter is the highest employee key. */
  String JOIN =
      "SELECT c.id AS c_id, c.name AS c_name, d.id AS d_id, d.name AS d_name, d.location, d.number,"
          + " e.id AS e_id, e.name AS e_name, e.sn, e.manager FROM company c JOIN department d ON"
          + " d.co_id = c.id JOIN employee e ON e.dept_id = d.id WHERE e.id <= ?";

  /** Reads the first so many employees, with their departments and companies. */
  Loaded load(int employees) throws Exception;

  /** The reverse of {@link Loaded#store}. */
  Loaded restore(byte[] stored) throws Exception;

  @Override
  default void close() {}

  /** Objects in memory, with no transaction or session open. */
  interface Loaded {
    /** Adds one row per employee, with the columns of the join. */
    void describe(Digest digest);

    byte[] store() throws Exception;

    /** The employees with the lowest keys, in order. */
    Selection first(int count);
  }

  /** Each method edits the objects and saves them in one transaction. */
  interface Selection {
    /** Names each employee with the prefix and its key. */
    void rename(String prefix) throws Exception;

    /**
     * Adds to each employee's department one named "New KEY" with the serial number "NKEY".
     *
     * @return the generated keys, in the order of the selection
     */
    List<Integer> addColleagues() throws Exception;

    void delete() throws Exception;
  }
}
