package io.reldas.http.settings;

import io.reldas.http.wire.Json;
import java.time.Duration;

/**
 * What one request or one caller may use.
 *
 * @param rows the most rows that a statement returns, and objects that a graph holds
 * @param idle how long a graph outlives its last use
 * @param memoryBytes the room for all graphs, when they are kept in memory
 */
public record Limits(
    int bodyBytes,
    int nesting,
    int rows,
    int graphsPerCaller,
    Duration queryTime,
    Duration idle,
    long memoryBytes) {

  static Limits read(Section limits) {
    limits.only(
        "bodyBytes",
        "nesting",
        "rows",
        "graphsPerCaller",
        "querySeconds",
        "idleSeconds",
        "memoryMegabytes");
    return new Limits(
        limits.number("bodyBytes", 16 << 20, 1, 256 << 20),
        limits.number("nesting", 100, 3, Json.DEEPEST),
        limits.number("rows", 100_000, 1, 2_000_000),
        limits.number("graphsPerCaller", 200, 1, 100_000),
        Duration.ofSeconds(limits.number("querySeconds", 30, 1, 3600)),
        Duration.ofSeconds(limits.number("idleSeconds", 8 * 3600, 1, 14 * 24 * 3600)),
        (long) limits.number("memoryMegabytes", 256, 1, 1 << 20) << 20);
  }
}
