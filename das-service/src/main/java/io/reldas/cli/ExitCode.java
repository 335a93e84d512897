package io.reldas.cli;

import java.util.LinkedHashMap;
import java.util.Map;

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

  /** Deadlocks outlasted the retries, or the file is in use; it may succeed later. */
  static final int BUSY = 8;

  /** The commit got no answer. */
  static final int OUTCOME_UNKNOWN = 9;

  /** The database has the changes, but the graph file still shows them as pending. */
  static final int SAVED_BUT_NOT_REWRITTEN = 10;

  private ExitCode() {}

  /** For the usage message. */
  static Map<String, String> meanings() {
    Map<String, String> meanings = new LinkedHashMap<>();
    meanings.put(String.valueOf(OK), "Done");
    meanings.put(String.valueOf(FAILURE), "Failed in some other way");
    meanings.put(String.valueOf(USAGE), "Wrong command line");
    meanings.put(String.valueOf(BAD_INPUT), "A file or a query cannot be used");
    meanings.put(String.valueOf(NO_CONNECTION), "No connection to the database");
    meanings.put(String.valueOf(CONFLICT), "Conflict with someone else's change");
    meanings.put(String.valueOf(REFUSED), "The database refused a statement");
    meanings.put(String.valueOf(DIFFERENT), "The metadata differs from the database");
    meanings.put(String.valueOf(BUSY), "Busy; try again");
    meanings.put(String.valueOf(OUTCOME_UNKNOWN), "Not known whether the changes are saved");
    meanings.put(
        String.valueOf(SAVED_BUT_NOT_REWRITTEN), "Saved, but the graph file was not rewritten");
    return meanings;
  }
}
