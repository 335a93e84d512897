package io.reldas.core.internal.plan;

import io.reldas.metadata.internal.catalog.SqlType;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The values of a version column. */
final class Versions {
  private Versions() {}

  /** A value that differs from the current one at the column's precision; null for other types. */
  static @Nullable Object next(@Nullable Object current, SqlType type) {
    return switch (type.valueType()) {
      case INT, LONG, BIG_INTEGER, DECIMAL -> nextNumber(current, type);
      case UUID -> UUID.randomUUID();
      case TIMESTAMP ->
          later(
              current instanceof LocalDateTime moment ? moment : LocalDateTime.MIN,
              ZoneId.systemDefault(),
              type);
      case TIMESTAMP_TZ ->
          later(
                  current instanceof OffsetDateTime moment
                      ? LocalDateTime.ofInstant(moment.toInstant(), ZoneOffset.UTC)
                      : LocalDateTime.MIN,
                  ZoneOffset.UTC,
                  type)
              .atOffset(ZoneOffset.UTC);
      default -> null;
    };
  }

  /** At the end of its type a number starts again, as it only has to differ. */
  private static BigDecimal nextNumber(@Nullable Object current, SqlType type) {
    BigDecimal next =
        current instanceof Number number
            ? new BigDecimal(number.toString()).add(BigDecimal.ONE)
            : BigDecimal.ONE;
    return NumberLimits.fits(next, type) ? next : BigDecimal.ONE;
  }

  private static LocalDateTime later(LocalDateTime current, ZoneId zone, SqlType type) {
    ChronoUnit tick = type.scale() >= 3 ? ChronoUnit.MILLIS : ChronoUnit.SECONDS;
    LocalDateTime now = LocalDateTime.now(zone).truncatedTo(tick);
    return now.isAfter(current) ? now : current.plus(1, tick);
  }
}
