package io.reldas.pdo;

import static io.reldas.pdo.PdoAssertions.assertState;
import static io.reldas.pdo.PdoAssertions.open;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.sql.SQLException;
import java.util.List;

class UnbufferedTest {
  private static final Options UNBUFFERED = Options.of(Attribute.BUFFERED, false);
  private static final long MANY = 5_000_000;

  private static String numbers(Engine engine, long count) {
    return switch (engine) {
      case POSTGRESQL ->
          "SELECT n, 'row number ' || n FROM (SELECT generate_series(1, " + count + ") AS n) s";
      case MYSQL ->
          "WITH RECURSIVE s(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM s WHERE n < "
              + count
              + ") SELECT /*+ SET_VAR(cte_max_recursion_depth = "
              + count
              + ") */ n, CONCAT('row number ', n) FROM s";
      case MARIADB -> "SELECT seq, CONCAT('row number ', seq) FROM seq_1_to_" + count;
      default ->
          "WITH RECURSIVE s(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM s WHERE n < "
              + count
              + ") SELECT n, 'row number ' || n FROM s";
    };
  }

  static final class Summer {
    public static void main(String[] args) {
      Options options = Options.of(Attribute.BUFFERED, Boolean.valueOf(args[4]));
      try (Pdo pdo = Pdo.connect(args[0], args[1], args[2], options)) {
        System.out.println(
            "sum "
                + pdo.query(args[3]).stream(FetchMode.column(0, Long.class))
                    .mapToLong(n -> n)
                    .sum());
      }
    }
  }

  private static ChildJvm sumInSmallHeap(TestDatabase db, boolean buffered) throws Exception {
    return ChildJvm.run(
        entry -> true,
        List.of(
            "-Xmx64m",
            "-XX:+ExitOnOutOfMemoryError",
            Summer.class.getName(),
            db.dsn(),
            db.user(),
            db.password(),
            numbers(db.engine(), MANY),
            "" + buffered));
  }

  @DatabaseTest({Engine.POSTGRESQL, Engine.MARIADB, Engine.SQLITE})
  void fiveMillionRowsFitASmallHeap(TestDatabase db) throws Exception {
    assertThat(sumInSmallHeap(db, false).output()).contains("sum " + MANY * (MANY + 1) / 2);
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void bufferedTheyDoNot(TestDatabase db) throws Exception {
    assertThat(sumInSmallHeap(db, true).output()).contains("OutOfMemoryError");
  }

  @DatabaseTest({Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL})
  void holdsTheConnectionUntilTheLastRow(TestDatabase db) throws SQLException {
    db.execute("CREATE TABLE t (id INT)");
    try (Pdo pdo = open(db, UNBUFFERED)) {
      PdoStatement rows = pdo.query(numbers(db.engine(), 2500));
      assertThat(rows.fetchColumn()).contains(1L);
      assertThat(pdo.inTransaction()).isFalse();
      assertState("HY000", () -> pdo.exec("INSERT INTO t VALUES (1)"))
          .hasMessageContaining("closeCursor");
      assertState("HY000", () -> pdo.query("SELECT 1"));
      assertState("HY000", pdo::beginTransaction);
      assertThat(rows.fetchAll()).hasSize(2499);
      assertThat(pdo.connection().getAutoCommit()).isTrue();
      rows.execute();
      rows.close();
      pdo.exec("INSERT INTO t VALUES (2)");
      assertThat(db.rows("SELECT id FROM t")).containsExactly("2");
    }
  }

  @DatabaseTest({Engine.POSTGRESQL, Engine.MARIADB})
  void writesAreStillCommitted(TestDatabase db) {
    db.execute("CREATE TABLE t (id INT PRIMARY KEY)");
    try (Pdo pdo = open(db, UNBUFFERED)) {
      pdo.prepare("INSERT INTO t VALUES (?)").execute(List.of(1));
      assertThatThrownBy(() -> pdo.query("INSERT INTO t VALUES (1)"))
          .isInstanceOf(PdoException.class);
      pdo.query("INSERT INTO t VALUES (2) RETURNING id");
    }
    assertThat(db.rows("SELECT id FROM t ORDER BY id")).containsExactly("1", "2");
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void aFailureAmongTheRowsFreesTheConnection(TestDatabase db) {
    try (Pdo pdo = open(db, UNBUFFERED)) {
      PdoStatement rows = pdo.query("SELECT 1 / (1500 - n) FROM generate_series(1, 2000) n");
      assertState("22012", rows::fetchAll);
      assertThat(pdo.inTransaction()).isFalse();
      assertThat(pdo.query("SELECT 1").fetchColumn()).contains(1L);
    }
  }
}
