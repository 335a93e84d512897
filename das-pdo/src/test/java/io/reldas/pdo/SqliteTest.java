package io.reldas.pdo;

import static io.reldas.pdo.PdoAssertions.assertState;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class SqliteTest {
  private final Pdo pdo = Pdo.connect("sqlite::memory:");
  private final Sqlite sqlite = Sqlite.of(pdo);

  @AfterEach
  void close() {
    pdo.close();
  }

  private List<Object> column(String sql) {
    return pdo.query(sql).fetchAll(FetchMode.column(0));
  }

  @Test
  void functionsTakeAndGiveEveryType() {
    sqlite.createFunction("upper", 1, true, arguments -> arguments.get(0));
    assertThat(
            pdo.query(
                    "SELECT upper(9007199254740993), upper(1.5), upper('é'), upper(NULL),"
                        + " hex(upper(x'00ff'))")
                .fetch(FetchMode.NUM)
                .orElseThrow())
        .containsExactly(9007199254740993L, 1.5, "é", null, "00FF");
  }

  @Test
  void onlyADeterministicFunctionCanBeIndexed() {
    sqlite.createFunction("steady", -1, true, List::size);
    sqlite.createFunction("fickle", -1, false, List::size);
    pdo.exec("CREATE TABLE t (a); CREATE INDEX i ON t (steady(a))");
    assertState("HY000", () -> pdo.exec("CREATE INDEX j ON t (fickle(a))"));
  }

  @Test
  void anExceptionFailsTheStatement() {
    sqlite.createFunction(
        "broken",
        0,
        false,
        arguments -> {
          throw new IllegalStateException("out of order");
        });
    assertState("HY000", () -> column("SELECT broken()")).hasMessageContaining("out of order");
  }

  @Test
  void aggregatesKeepGroupsApart() {
    sqlite.<String>createAggregate(
        "trail",
        1,
        (text, row, arguments) -> Objects.toString(text, "") + row + arguments.get(0),
        (text, rows) -> text + "/" + rows);
    pdo.exec("CREATE TABLE t (g, v); INSERT INTO t VALUES (1, 'a'), (2, 'b'), (1, 'c')");
    assertThat(column("SELECT trail(v) FROM t GROUP BY g")).containsExactly("1a2c/2", "1b/1");
    assertThat(column("SELECT trail(v) FROM t WHERE 0")).containsExactly("null/0");
  }

  @Test
  void collationsOrder() {
    sqlite.createCollation("shortest", Comparator.comparing(String::length));
    assertThat(
            column(
                "SELECT column1 FROM (VALUES ('aaa'), ('z'), ('mm')) ORDER BY 1 COLLATE shortest"))
        .containsExactly("z", "mm", "aaa");
  }
}
