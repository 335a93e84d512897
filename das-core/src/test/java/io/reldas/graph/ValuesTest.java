package io.reldas.graph;

import static io.reldas.graph.Graphs.company;
import static io.reldas.graph.Graphs.empty;
import static io.reldas.graph.Graphs.refused;
import static io.reldas.graph.Graphs.shop;
import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.graph.internal.Graph;
import io.reldas.graph.internal.Node;
import io.reldas.graph.internal.value.ColumnTraits;
import io.reldas.graph.internal.value.Numbers;
import io.reldas.graph.internal.value.Values;
import io.reldas.metadata.ValueType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValuesTest {
  private static DataObject cell(ValueType type) {
    return empty("tables: [{name: t, columns: [id, {name: v, type: " + type + "}], PK: id}]")
        .root
        .createDataObject("t");
  }

  @ParameterizedTest
  @CsvSource({
    "INT, ' 42 ', 42",
    "INT, 4.0e1, 40",
    "LONG, -9223372036854775808, -9223372036854775808",
    "BIG_INTEGER, 1e20, 100000000000000000000",
    "DECIMAL, 1.50, 1.50",
    "FLOAT, 0.1, 0.1",
    "DOUBLE, -infinity, -Infinity",
    "DOUBLE, -0.0, -0.0",
    "BOOLEAN, 1, true",
    "BOOLEAN, F, false",
    "BYTES, AP8F, AP8F",
    "DATE, 2024-02-29 00:00, 2024-02-29",
    "TIME, 13:45, 13:45:00",
    "TIME_TZ, 13:45:00+02, 13:45:00+02:00",
    "TIMESTAMP, 2024-05-31, 2024-05-31 00:00:00",
    "TIMESTAMP_TZ, 2024-05-31T13:45:00.25Z, 2024-05-31 13:45:00.25Z",
    "UUID, 000000000000000A000000000000000B, 00000000-0000-000a-0000-00000000000b"
  })
  void textIsReadAsTheColumnsKind(ValueType type, String given, String text) {
    DataObject cell = cell(type);
    cell.set("v", given);
    Object value = cell.get("v");
    assertThat(value).isInstanceOf(type.javaClass());
    assertThat(cell.getString("v")).isEqualTo(text);
    cell.set("v", text);
    assertThat(cell.get("v")).isEqualTo(value);
  }

  @ParameterizedTest
  @CsvSource({
    "INT, 1.5",
    "INT, 2147483648",
    "INT, ''",
    "INT, NaN",
    "LONG, 1e19",
    "DECIMAL, '1,5'",
    "DECIMAL, 1e999999999",
    "DECIMAL, 1e100000",
    "FLOAT, 16777217",
    "DOUBLE, 9007199254740993",
    "DOUBLE, 1e400",
    "DOUBLE, 1e-400",
    "BOOLEAN, 2",
    "BYTES, ***",
    "DATE, 2023-02-29",
    "DATE, 2024-01-01 10:00",
    "TIME, noon",
    "TIMESTAMP, 2024-01-01 10:00Z",
    "TIMESTAMP_TZ, 2024-01-01 10:00",
    "UUID, 1-2-3-4-5"
  })
  void whatWouldBeLostIsRefused(ValueType type, String given) {
    DataObject cell = cell(type);
    refused(() -> cell.set("v", given), "t.v", "'" + given + "' is not");
    assertThat(cell.isSet("v")).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"DATE, 0000-00-00", "TIMESTAMP, infinity", "TIME, 838:59:59", "DECIMAL, NaN"})
  void whatOnlyAnEngineCanHoldStaysText(ValueType type, String given) {
    DataObject cell = cell(type);
    cell.set("v", given);
    assertThat(cell.get("v")).isEqualTo(given);
    refused(() -> cell.get("v", type.javaClass()), "read it as text");
  }

  @Test
  void gettersConvertExactly() {
    DataObject cell = cell(ValueType.ANY);
    cell.set("v", 0x1p60);
    assertThat(cell.getLong("v")).isEqualTo(1L << 60);
    refused(() -> cell.getInt("v"), "32 bits");
    cell.set("v", (short) 1);
    assertThat(cell.get("v")).isEqualTo(1);
    assertThat(cell.getBoolean("v")).isTrue();
    assertThat(cell.getFloat("v")).isEqualTo(1f);
    cell.set("v", 0.1);
    assertThat(cell.getBigDecimal("v")).isEqualTo(new BigDecimal("0.1"));
    assertThat(cell.getDouble("v")).isEqualTo(0.1);
    refused(() -> cell.get("v", Thread.class), "not a class of column values");
  }

  @Test
  void otherClassesAreAdoptedOrRefused() {
    DataObject cell = cell(ValueType.ANY);
    cell.set("v", DayOfWeek.MONDAY);
    assertThat(cell.get("v", DayOfWeek.class)).isEqualTo(DayOfWeek.MONDAY);
    cell.set("v", Instant.EPOCH);
    assertThat(cell.get("v", Instant.class)).isEqualTo(Instant.EPOCH);
    cell.set("v", new java.sql.Time(java.sql.Time.valueOf("13:45:00").getTime() + 250));
    assertThat(cell.getString("v")).isEqualTo("13:45:00.25");
    cell.set("v", java.sql.Date.valueOf("2024-05-31"));
    assertThat(cell.get("v")).isEqualTo(LocalDate.of(2024, 5, 31));
    cell.set("v", new int[][] {{1}, {2}});
    assertThat(cell.getString("v")).isEqualTo("[[1],[2]]");
    List<Object> endless = new ArrayList<>();
    endless.add(endless);
    refused(() -> cell.set("v", endless), "nest");
    refused(() -> cell.set("v", new Object()), "not a column value");
    refused(() -> cell.set("v", Instant.MAX), "range");
    refused(() -> cell.set("v", BigInteger.ONE.shiftLeft(10_000_000)), "digits");
  }

  @Test
  void theLongestNumbersWork() {
    DataObject cell = cell(ValueType.DOUBLE);
    String text = "2.5" + "0".repeat(149_000);
    cell.set("v", text);
    assertThat(cell.get("v")).isEqualTo(2.5);
    assertThat(Values.keyPart(Numbers.parse(text))).isEqualTo(new BigDecimal("2.5"));
  }

  @Test
  void bytesAreCopiedBothWays() {
    DataObject cell = cell(ValueType.BYTES);
    byte[] given = {1};
    cell.set("v", given);
    given[0] = 2;
    cell.getBytes("v")[0] = 3;
    assertThat(cell.getBytes("v")).containsExactly(1);
  }

  @Test
  void unsetNullAndValueDiffer() {
    DataObject cell = cell(ValueType.INT);
    refused(() -> cell.getInt("v"), "unset");
    cell.set("v", null);
    assertThat(cell.isSet("v")).isTrue();
    refused(() -> cell.getInt("v"), "is null");
    cell.set(1, 5);
    assertThat(cell.get(1)).isEqualTo(5);
    cell.unset("v");
    assertThat(cell.isSet("v")).isFalse();
    assertThat(cell.get("v")).isNull();
    refused(() -> cell.get(2), "none at 2");
  }

  @Test
  void anEqualValueIsNoChangeInAColumnThatWasRead() {
    Graph graph = company();
    Node shoe = (Node) graph.root.get("company.0/department.0");
    shoe.extent.learn(3, new ColumnTraits(ValueType.DECIMAL, true, false, false));
    shoe.load(3, new BigDecimal("1.50"));
    shoe.set("number", 2);
    shoe.set("number", "1.5");
    assertThat(graph.getChangeSummary().isEmpty()).isTrue();
    shoe.extent.learn(3, new ColumnTraits(ValueType.DECIMAL, false, false, false));
    shoe.set("number", "1.5");
    assertThat(graph.getChangeSummary().isEmpty()).isFalse();
  }

  @Test
  void typesDescribeThemselves() {
    DataObject line = shop().root.getDataObject("order.0/line.0");
    Type type = line.getType();
    assertThat(type.getProperties())
        .extracting(Property::getName)
        .containsExactly("pos", "note", "kind", "was_region", "was_no", "was");
    assertThat(type.getKeyProperties()).containsExactly(type.getProperty("POS"));
    assertThat(type.getProperty("was").getTargetType()).isSameAs(line.getContainer().getType());
    assertThat(type.getProperty("kind").getEFeature().getEContainingClass())
        .isSameAs(type.getEClass());
    assertThat(line.getContainmentProperty().isMany()).isTrue();
    assertThat(line.getContainmentProperty().isContainment()).isTrue();
    refused(() -> line.set("../total", 1), "read-only");
    refused(() -> line.get("order_no"), "containment");
  }
}
