package io.reldas.core;

import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.function.Consumer;

/** A second schema that a test database's connection can reach; on SQLite an attached database. */
final class Twin implements AutoCloseable {
  private final TestDatabase db;

  /** Null on H2, where the twin is a schema of the same database. */
  private final TestDatabase other;

  Twin(TestDatabase db) {
    this.db = db;
    this.other = db.engine() == Engine.H2 ? null : TestDatabase.create(db.engine());
    if (other == null) {
      db.execute("CREATE SCHEMA twin");
    } else if (db.engine() == Engine.SQLITE) {
      send("ATTACH '" + other.rows("SELECT file FROM pragma_database_list").get(0) + "' AS twin");
    }
  }

  /** Does work where unqualified names mean the twin's tables. */
  void visit(Consumer<TestDatabase> work) {
    if (db.engine() == Engine.SQLITE) {
      work.accept(other);
      return;
    }
    use(other == null ? "twin" : other.name());
    try {
      work.accept(db);
    } finally {
      use(other == null ? "public" : db.name());
    }
  }

  @Override
  public void close() {
    if (db.engine() == Engine.SQLITE) {
      send("DETACH twin");
    }
    if (other != null) {
      other.close();
    }
  }

  private void use(String schema) {
    String sql = (db.engine() == Engine.POSTGRESQL ? "SET search_path = " : "USE ") + schema;
    db.execute(sql);
    send(sql);
  }

  private void send(String sql) {
    try (Statement statement = db.connection().createStatement()) {
      statement.execute(sql);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }
}
