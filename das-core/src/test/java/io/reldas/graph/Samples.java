package io.reldas.graph;

import static io.reldas.graph.Graphs.empty;
import static io.reldas.graph.Graphs.stored;

import io.reldas.graph.internal.Graph;
import io.reldas.graph.internal.value.ShownAndStored;
import io.reldas.graph.internal.value.Values;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;

/** Slot values of every kind, with their awkward cases. */
public final class Samples {
  public static final List<Object> VALUES =
      List.of(
          Values.NULL,
          true,
          false,
          0,
          -1,
          Integer.MIN_VALUE,
          Integer.MAX_VALUE,
          7L,
          Long.MIN_VALUE,
          Long.MAX_VALUE,
          BigInteger.ZERO,
          BigInteger.TEN.pow(40).negate(),
          new BigDecimal("1.50"),
          new BigDecimal("-1E+5"),
          new BigDecimal("0.000"),
          new BigDecimal("999999999999999999"),
          new BigDecimal("12345678901234567890.123456789012345678900"),
          0.1f,
          -0.0f,
          Float.NaN,
          Float.MIN_VALUE,
          1.0E10f,
          0.1,
          -0.0,
          1e23,
          Double.MAX_VALUE,
          Double.NaN,
          Double.NEGATIVE_INFINITY,
          "",
          "plain",
          "plain",
          "plainer",
          "explainer",
          "é€😀",
          "é€😁",
          "half \ud83d",
          "\"\\\n\0</script>",
          "x".repeat(300),
          "x".repeat(301),
          "0000-00-00",
          new byte[0],
          new byte[] {0, -1, 5},
          LocalDate.MIN,
          LocalDate.of(2024, 2, 29),
          LocalTime.MIDNIGHT,
          LocalTime.MAX,
          LocalTime.parse("01:02:03.004"),
          OffsetTime.parse("01:02:03.000004-03:30"),
          LocalDateTime.MAX,
          LocalDateTime.parse("1969-12-31T23:59"),
          OffsetDateTime.parse("2024-05-31T13:45:00.5+05:45:10"),
          new UUID(-1, 2),
          List.of(),
          Arrays.asList(1, null, "a", List.of(new byte[] {1}, 2.5, new BigDecimal("1.0"))),
          new ShownAndStored("on", 1),
          new ShownAndStored(
              LocalDateTime.parse("2024-10-27T02:30"), new BigDecimal("1729989000.000000")));

  private Samples() {}

  /** A graph whose list {@code cell} has a row for each value, in the column {@code v}. */
  public static Graph graph() {
    Graph graph = empty("tables: [{name: cell, columns: [id, v, unread], PK: id}]");
    graph.unlogged(
        () -> {
          for (int i = 0; i < VALUES.size(); i++) {
            stored(graph.root, "cell", "id", i).load(1, VALUES.get(i));
          }
        });
    return graph;
  }
}
