package io.reldas.graph.internal.store;

import static java.util.Objects.requireNonNull;

import io.reldas.graph.internal.Node;
import io.reldas.graph.internal.PendingKey;
import io.reldas.graph.internal.value.ShownAndStored;
import io.reldas.graph.internal.value.Values;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Writes sequences of slot values as runs of one {@link Tag}. */
final class ValueEncoder {
  private final Output out;
  private final TextWriter texts;
  private final ToIntFunction<Node> owners;
  private final Map<PendingKey, Integer> pending = new HashMap<>();
  private long lastWhole;
  private long lastDay;

  /**
   * A writer for about this many rows.
   *
   * @param owners numbers the objects that pending keys belong to
   */
  ValueEncoder(Output out, int rows, ToIntFunction<Node> owners) {
    this.out = out;
    this.texts = new TextWriter(out, rows);
    this.owners = owners;
  }

  /** Writes values whose number the reader knows. */
  void write(@Nullable Object[] values) {
    int start = 0;
    Tag run = Tag.UNSET;
    for (int i = 0; i < values.length; i++) {
      Tag tag = Tag.of(values[i]);
      if (tag != run) {
        writeRun(run, values, start, i);
        run = tag;
        start = i;
      }
    }
    writeRun(run, values, start, values.length);
  }

  /** Writes a row that may be absent, and whose length the reader knows. */
  void writeRow(@Nullable Object @Nullable [] row, @Nullable Object @Nullable [] implied) {
    out.octet(row == null ? 0 : 1);
    if (row != null) {
      out.weigh(row.length);
      @Nullable Object[] marked = row.clone();
      for (int slot = 0; implied != null && slot < row.length; slot++) {
        if (isImplied(row[slot], implied[slot])) {
          marked[slot] = Tag.IMPLIED;
        }
      }
      write(marked);
    }
  }

  /** Asks for equality, never identity, so that equal graphs give equal bytes. */
  static boolean isImplied(@Nullable Object value, @Nullable Object implied) {
    return value != null
        && (value instanceof ShownAndStored pair
            ? implied instanceof ShownAndStored other
                && Values.same(pair.value(), other.value())
                && Values.same(pair.stored(), other.stored())
            : Values.same(value, implied));
  }

  private void writeRun(Tag tag, @Nullable Object[] values, int start, int end) {
    if (start == end) {
      return;
    }
    out.unsigned(((end - start - 1L) << Tag.BITS) | tag.code);
    for (int i = start; i < end && tag.code > Tag.TRUE.code; i++) {
      writeValue(tag, requireNonNull(values[i]));
    }
  }

  private void writeValue(Tag tag, Object value) {
    switch (tag) {
      case TEXT -> texts.write((String) value);
      case INT, LONG -> {
        long whole = ((Number) value).longValue();
        out.signed(whole - lastWhole);
        lastWhole = whole;
      }
      case BIG_INTEGER -> out.block(((BigInteger) value).toByteArray());
      case DECIMAL, BIG_DECIMAL -> writeDecimal(tag, (BigDecimal) value);
      case FLOAT -> out.fixed(Float.floatToIntBits((Float) value), 4);
      case DOUBLE -> out.fixed(Double.doubleToLongBits((Double) value), 8);
      case BYTES -> out.block((byte[]) value);
      case DATE -> writeDate((LocalDate) value);
      case TIME -> writeTime((LocalTime) value);
      case TIME_TZ -> writeTime((OffsetTime) value);
      case TIMESTAMP -> {
        writeDate(((LocalDateTime) value).toLocalDate());
        writeTime(((LocalDateTime) value).toLocalTime());
      }
      case TIMESTAMP_TZ -> {
        writeDate(((OffsetDateTime) value).toLocalDate());
        writeTime(((OffsetDateTime) value).toOffsetTime());
      }
      case UUID -> out.uuid((UUID) value);
      case LIST -> {
        @Nullable Object[] items = ((List<?>) value).toArray();
        out.weigh(items.length);
        out.unsigned(items.length);
        write(items);
      }
      case SHOWN ->
          write(new Object[] {((ShownAndStored) value).value(), ((ShownAndStored) value).stored()});
      case PENDING -> writePending((PendingKey) value);
      default -> throw new IllegalArgumentException(tag + " has no content");
    }
  }

  private void writeDecimal(Tag tag, BigDecimal number) {
    out.signed(number.scale());
    if (tag == Tag.DECIMAL) {
      out.signed(number.scaleByPowerOfTen(number.scale()).longValue());
    } else {
      out.block(number.unscaledValue().toByteArray());
    }
  }

  private void writeDate(LocalDate date) {
    long day = date.toEpochDay();
    out.signed(day - lastDay);
    lastDay = day;
  }

  private void writeTime(OffsetTime time) {
    writeTime(time.toLocalTime());
    out.signed(time.getOffset().getTotalSeconds());
  }

  private void writeTime(LocalTime time) {
    int nanos = (int) (time.toNanoOfDay() % 1_000_000_000);
    int fraction = nanos == 0 ? 0 : nanos % 1_000_000 == 0 ? 1 : nanos % 1000 == 0 ? 2 : 3;
    out.unsigned(((long) time.toSecondOfDay() << 2) | fraction);
    if (fraction != 0) {
      out.unsigned(nanos / ValueDecoder.nanosIn(fraction));
    }
  }

  private void writePending(PendingKey key) {
    Integer known = pending.putIfAbsent(key, pending.size() + 1);
    out.unsigned(known == null ? 0 : known);
    if (known == null) {
      out.unsigned(owners.applyAsInt(key.owner));
      out.unsigned(key.slot);
    }
  }
}
