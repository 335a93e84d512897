package io.reldas.scenarios;

import io.reldas.pdo.Pdo;

/** What an example program is given: a database with its tables, and someone to tell. */
public interface Stage {
  /** A new connection, which the program closes. */
  Pdo connect();

  /** Shows what the program has found or done. */
  void say(String text);
}
