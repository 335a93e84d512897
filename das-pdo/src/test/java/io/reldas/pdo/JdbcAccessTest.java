package io.reldas.pdo;

import static io.reldas.pdo.PdoAssertions.assertState;
import static io.reldas.pdo.PdoAssertions.open;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;

/** What layers above rely on. */
class JdbcAccessTest {
  @BeforeEach
  void fill(TestDatabase db) {
    db.execute(
        "CREATE TABLE t (id {AUTO}, name VARCHAR(20), born DATE)",
        "INSERT INTO t (name, born) VALUES ('a', '2020-01-02')");
  }

  @DatabaseTest
  void executesAgainAfterCloseCursor(TestDatabase db) throws SQLException {
    try (Pdo pdo = open(db)) {
      PdoStatement statement =
          pdo.prepare("SELECT name FROM t WHERE id = :id AND born = :born AND id = :id");
      for (int fetchSize : new int[] {0, 100, 0}) {
        ResultSet rows =
            statement
                .executeForJdbc(Map.of("id", "1", ":born", LocalDate.of(2020, 1, 2)), fetchSize)
                .getResultSet();
        assertThat(rows.next()).isTrue();
        assertThat(rows.getString(1)).isEqualTo("a");
        statement.closeCursor();
        assertThat(rows.isClosed()).isTrue();
      }
      Statement jdbc = statement.executeForJdbc(List.of(2, "2020-01-02"), 0);
      assertThat(jdbc.getResultSet().next()).isFalse();
      assertThat(jdbc.getMoreResults()).isFalse();
      assertThat(statement.closeCursor()).isTrue();
    }
  }

  @DatabaseTest
  void aRowLimitLastsForOneExecution(TestDatabase db) throws SQLException {
    db.execute("INSERT INTO t (name) VALUES ('b'), ('c')");
    try (Pdo pdo = Pdo.wrap(db.connection());
        PdoStatement statement = pdo.prepare("SELECT id FROM t WHERE id > :low")) {
      assertThat(count(statement.executeForJdbc(List.of(0), 100, 2))).isEqualTo(2);
      assertThat(count(statement.executeForJdbc(List.of(0), 100))).isEqualTo(3);
      assertThat(count(statement.executeForJdbc(Map.of("low", 0), 0, 1))).isEqualTo(1);
      statement.execute(List.of(0));
      assertThat(statement.fetchAll()).hasSize(3);
    }
  }

  private static int count(Statement executed) throws SQLException {
    int rows = 0;
    for (ResultSet result = executed.getResultSet(); result.next(); ) {
      rows++;
    }
    return rows;
  }

  @DatabaseTest
  void throwsWhateverTheErrorMode(TestDatabase db) {
    try (Pdo pdo = open(db, Options.of(Attribute.ERRMODE, ErrorMode.SILENT))) {
      assertThatThrownBy(() -> pdo.prepare("SELECT * FROM nowhere").executeForJdbc(List.of(), 0))
          .isInstanceOf(PdoException.class)
          .hasCauseInstanceOf(SQLException.class);
      assertState(
          "HY093", () -> pdo.prepare("SELECT 1 FROM t WHERE id = ?").executeForJdbc(List.of(), 0));
    }
  }

  @DatabaseTest
  void givesGeneratedKeys(TestDatabase db) {
    try (Pdo pdo = Pdo.wrap(db.connection())) {
      assertThat(pdo.exec("INSERT INTO t (name) VALUES ('b')")).isEqualTo(1);
      assertThat(pdo.lastInsertId()).isEqualTo("2");
      pdo.prepare("INSERT INTO t (name) VALUES (?)").execute(List.of("c"));
      assertThat(pdo.lastInsertId()).isEqualTo("3");
      assertThat(pdo.query("SELECT id, name FROM t WHERE id = 3").fetchAll(FetchMode.NUM))
          .containsExactly(List.of(3L, "c"));
    }
  }

  @DatabaseTest({Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL})
  void reachesLocalhostOverTcp(TestDatabase db) {
    try (Pdo pdo =
        Pdo.connect(db.dsn().replace("127.0.0.1", "localhost"), db.user(), db.password())) {
      assertThat(pdo.query("SELECT name FROM t").fetchColumn()).contains("a");
    }
  }
}
