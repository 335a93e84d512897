package io.reldas.cli;

/** What {@code das} tells a script. A number never changes its meaning. */
final class ExitCode {
  static final int OK = 0;

  /** None of the below: a fault in this program, too little memory, or unwritable output. */
  static final int FAILURE = 1;

  /** The command line is wrong. */
  static final int USAGE = 2;

  /** A file, or a query's shape, cannot be used. */
  static final int BAD_INPUT = 3;

  /** The database cannot be reached, or refused the login. */
  static final int NO_CONNECTION = 4;

  /** Someone else changed the same rows. */
  static final int CONFLICT = 5;

  /** The database refused a statement. */
  static final int REFUSED = 6;

  /** The metadata and the database differ. */
  static final int DIFFERENT = 7;

  /** Deadlocks outlasted the retries; the same command may succeed later. */
  static final int BUSY = 8;

  /** The commit got no answer. */
  static final int OUTCOME_UNKNOWN = 9;

  /** The database has the changes, but the graph file still shows them as pending. */
  static final int SAVED_BUT_NOT_REWRITTEN = 10;

  private ExitCode() {}
}
