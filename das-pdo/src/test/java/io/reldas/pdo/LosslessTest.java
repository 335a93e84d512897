package io.reldas.pdo;

import static io.reldas.pdo.PdoAssertions.assertState;
import static io.reldas.pdo.PdoAssertions.open;
import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.math.BigDecimal;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** A value crosses the layer whole, or is refused. */
class LosslessTest {
  private record Narrow(float d) {}

  private record Twins(long ab, long aB) {}

  static final class Wide {
    double n;
  }

  @Test
  void refusesWhatABinaryFloatDoesNotHold() {
    for (Object value : List.of(1e300, 1e-300, 0.1 + 0.2, 16_777_217L, 123_456_700L, "1f")) {
      assertState("22018", () -> Conversions.convert(value, Float.class));
    }
    for (Object value :
        List.of(
            9_007_199_254_740_993L,
            Long.MAX_VALUE,
            "9007199254740993",
            "1e999",
            "1e-999",
            "0x1p3",
            new BigDecimal("0.12345678901234567890"))) {
      assertState("22018", () -> Conversions.convert(value, double.class));
    }
  }

  @Test
  void convertsWhatABinaryFloatHolds() {
    assertThat(Conversions.convert(0.1, Float.class)).isEqualTo(0.1f);
    assertThat(Conversions.convert((double) 0.1f, Float.class)).isEqualTo(0.1f);
    assertThat(Conversions.convert(3.4028235e38, Float.class)).isEqualTo(Float.MAX_VALUE);
    assertThat(Conversions.convert(Double.NEGATIVE_INFINITY, Float.class)).isInfinite();
    assertThat(Conversions.convert("NaN", Double.class)).isNaN();
    assertThat(Conversions.convert(true, Double.class)).isEqualTo(1.0);
    assertThat(Conversions.convert(" 1e300 ", Double.class)).isEqualTo(1e300);
    assertThat(Conversions.convert(1L << 62, Double.class)).isEqualTo(0x1p62);
    assertThat(Conversions.convert(new BigDecimal("19.990000000000000000000"), Double.class))
        .isEqualTo(19.99);
  }

  @Test
  void aLargeDoubleGivesTheIntegerThatItHolds() {
    assertThat(Conversions.convert(0x1p62, Long.class)).isEqualTo(1L << 62);
    assertState("22018", () -> Conversions.convert(0x1p63, Long.class));
    assertState("22018", () -> Conversions.convert(Double.NaN, Long.class));
  }

  @Test
  void refusesAMalformedUuid() {
    assertState("22018", () -> Conversions.convert("123456789-1-1-1-1", UUID.class));
  }

  @DatabaseTest
  void columnsRecordsAndBeansFollowTheSameRule(TestDatabase db) {
    db.execute(
        "CREATE TABLE t (d DOUBLE PRECISION, n BIGINT)",
        "INSERT INTO t VALUES (1e300, 9007199254740993)");
    try (Pdo pdo = open(db)) {
      assertState(
          "22018", () -> pdo.query("SELECT d FROM t").fetch(FetchMode.column(0, Float.class)));
      assertState(
          "22018", () -> pdo.query("SELECT d FROM t").fetch(FetchMode.object(Narrow.class)));
      assertState("22018", () -> pdo.query("SELECT n FROM t").fetch(FetchMode.object(Wide.class)));
    }
  }

  @DatabaseTest
  void aComponentTakesTheColumnSpeltExactlyAsItIs(TestDatabase db) {
    try (Pdo pdo = open(db)) {
      assertThat(pdo.query("SELECT 1 AS \"ab\", 2 AS \"aB\"").fetch(FetchMode.object(Twins.class)))
          .contains(new Twins(1, 2));
    }
  }

  @DatabaseTest
  void refusesToBindWhatWouldArriveAsSomethingElse(TestDatabase db) {
    db.execute("CREATE TABLE t (s VARCHAR(50))");
    try (Pdo pdo = open(db)) {
      PdoStatement insert = pdo.prepare("INSERT INTO t VALUES (?)");
      assertState("22021", () -> insert.execute(List.of("a" + (char) 0xD83D)));
      insert.bindValue(1, new int[] {1}, ParamType.STR);
      assertState("22018", insert::execute);
      insert.execute(List.of("😀"));
    }
    assertThat(db.rows("SELECT s FROM t")).containsExactly("😀");
  }

  @DatabaseTest(Engine.SQLITE)
  void sqliteIsGivenNoNumberThatItWouldChange(TestDatabase db) {
    db.execute("CREATE TABLE t (n INTEGER)");
    try (Pdo pdo = open(db)) {
      PdoStatement insert = pdo.prepare("INSERT INTO t VALUES (?)");
      assertState("22018", () -> insert.execute(List.of(Double.NaN)));
      insert.execute(List.of(new BigDecimal("4611686018427388000.0")));
    }
    assertThat(db.rows("SELECT n FROM t")).containsExactly("4611686018427388000");
  }

  @DatabaseTest({Engine.MARIADB, Engine.MYSQL})
  void sixtyFourBitsAreNotNegative(TestDatabase db) {
    db.execute("CREATE TABLE t (b BIT(64))", "INSERT INTO t VALUES (18446744073709551615)");
    try (Pdo pdo = open(db)) {
      assertThat(pdo.query("SELECT b FROM t").fetchColumn())
          .contains(new BigDecimal("18446744073709551615"));
    }
  }
}
