package io.reldas.graph.internal.store;

import io.reldas.graph.internal.Node;
import io.reldas.graph.internal.PendingKey;
import io.reldas.graph.internal.value.ShownAndStored;
import io.reldas.graph.internal.value.TextForm;
import io.reldas.graph.internal.value.Values;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Reads what {@link ValueEncoder} wrote. */
final class ValueDecoder {
  /** Room for the 150,000 digits that a number may have. */
  private static final int MAX_NUMBER_BYTES = 1 << 16;

  private static final int MAX_SCALE = 150_000;

  private final Input in;
  private final TextReader texts;
  private final List<Node> owners;
  private final List<PendingKey> pending = new ArrayList<>();
  private long lastWhole;
  private long lastDay;
  private int depth;

  /** A reader whose pending keys may belong to these objects. */
  ValueDecoder(Input in, List<Node> owners) {
    this.in = in;
    this.texts = new TextReader(in);
    this.owners = owners;
  }

  static int nanosIn(int fraction) {
    return fraction == 1 ? 1_000_000 : fraction == 2 ? 1000 : 1;
  }

  /** Fills an array. */
  void read(@Nullable Object[] values, boolean mayBeImplied) {
    for (int at = 0; at < values.length; ) {
      long header = in.unsigned();
      Tag tag = Tag.inHeader(header);
      if (tag == null || (tag == Tag.IMPLIED && !mayBeImplied)) {
        throw in.invalid("a value is of no known kind");
      }
      in.require((header >>> Tag.BITS) < values.length - at, "a run of values is too long");
      int end = at + (int) (header >>> Tag.BITS) + 1;
      try {
        while (at < end) {
          values[at++] = readValue(tag);
        }
      } catch (DateTimeException | ArithmeticException e) {
        throw in.invalid("a value is out of range", e);
      }
    }
  }

  /** Reads a row that may be absent. */
  @Nullable Object @Nullable [] readRow(int width, @Nullable Object @Nullable [] implied) {
    if (in.below(2) == 0) {
      return null;
    }
    in.weigh(width);
    @Nullable Object[] row = new Object[width];
    read(row, implied != null);
    for (int slot = 0; implied != null && slot < width; slot++) {
      if (row[slot] == Tag.IMPLIED) {
        row[slot] = implied[slot];
      }
    }
    return row;
  }

  private @Nullable Object readValue(Tag tag) {
    return switch (tag) {
      case UNSET -> null;
      case NULL -> Values.NULL;
      case IMPLIED -> Tag.IMPLIED;
      case FALSE -> false;
      case TRUE -> true;
      case TEXT -> texts.read();
      case INT -> Integer.valueOf(Math.toIntExact(readWhole()));
      case LONG -> Long.valueOf(readWhole());
      default -> readOther(tag);
    };
  }

  private Object readOther(Tag tag) {
    return switch (tag) {
      case BIG_INTEGER -> readBigInteger();
      case DECIMAL, BIG_DECIMAL -> readDecimal(tag);
      case FLOAT -> Float.valueOf(Float.intBitsToFloat((int) in.fixed(4)));
      case DOUBLE -> Double.valueOf(Double.longBitsToDouble(in.fixed(8)));
      case BYTES -> in.block();
      case DATE -> readDate();
      case TIME -> readTime();
      case TIME_TZ -> readOffsetTime();
      case TIMESTAMP -> readDate().atTime(readTime());
      case TIMESTAMP_TZ -> readDate().atTime(readOffsetTime());
      case UUID -> in.uuid();
      case LIST -> Collections.unmodifiableList(Arrays.asList(readItems()));
      case SHOWN -> readShown();
      default -> readPending();
    };
  }

  private long readWhole() {
    lastWhole += in.signed();
    return lastWhole;
  }

  private BigInteger readBigInteger() {
    byte[] bytes = in.block();
    in.require(bytes.length > 0 && bytes.length <= MAX_NUMBER_BYTES, "a number is out of range");
    return new BigInteger(bytes);
  }

  private BigDecimal readDecimal(Tag tag) {
    long scale = in.signed();
    in.require(scale >= -MAX_SCALE && scale <= MAX_SCALE, "a number's scale is out of range");
    return tag == Tag.DECIMAL
        ? BigDecimal.valueOf(in.signed(), (int) scale)
        : new BigDecimal(readBigInteger(), (int) scale);
  }

  private LocalDate readDate() {
    lastDay += in.signed();
    return LocalDate.ofEpochDay(lastDay);
  }

  private LocalTime readTime() {
    long header = in.unsigned();
    int fraction = (int) header & 3;
    LocalTime time = LocalTime.ofSecondOfDay(header >>> 2);
    int unit = nanosIn(fraction);
    return fraction == 0 ? time : time.withNano(in.below(1_000_000_000 / unit) * unit);
  }

  private OffsetTime readOffsetTime() {
    return readTime().atOffset(ZoneOffset.ofTotalSeconds(Math.toIntExact(in.signed())));
  }

  private @Nullable Object[] readItems() {
    int size = in.below(Frame.MAX_LENGTH);
    in.weigh(size);
    return readNested(size);
  }

  private ShownAndStored readShown() {
    in.require(depth == 0, "a pair of values is inside another value");
    @Nullable Object[] pair = readNested(2);
    if (pair[0] == null || pair[1] == null) {
      throw in.invalid("half of a pair of values is missing");
    }
    return new ShownAndStored(pair[0], pair[1]);
  }

  private @Nullable Object[] readNested(int size) {
    in.require(depth++ <= TextForm.MAX_ARRAY_DEPTH + 1, "an array nests too deep");
    @Nullable Object[] items = new Object[size];
    read(items, false);
    depth--;
    return items;
  }

  private PendingKey readPending() {
    in.require(depth == 0, "a pending key is inside another value");
    int number = in.below(pending.size() + 1);
    if (number > 0) {
      return pending.get(number - 1);
    }
    Node owner = owners.get(in.below(owners.size()));
    int slot = in.below(owner.type().width);
    in.require(owner.type().isInAnyKey(slot), "a pending key is not in a key column");
    PendingKey key = new PendingKey(owner, slot);
    pending.add(key);
    return key;
  }
}
