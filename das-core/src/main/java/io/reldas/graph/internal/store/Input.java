package io.reldas.graph.internal.store;

import io.reldas.DasException;
import java.nio.ByteBuffer;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Reads what {@link Output} wrote, trusting no count. */
final class Input {
  private final Frame frame;
  private final byte[] bytes;
  private final int end;
  private int at = Frame.HEADER_LENGTH;
  private long allowance;

  /** Checks the frame. */
  Input(Frame frame, byte @Nullable [] bytes) {
    this.frame = frame;
    if (bytes == null
        || bytes.length < Frame.HEADER_LENGTH
        || bytes[0] != 'R'
        || bytes[1] != 'D'
        || bytes[2] != frame.mark) {
      throw new DasException(
          "These bytes are not a stored " + frame.subject + ": they do not start with its mark");
    }
    this.bytes = bytes;
    this.end = bytes.length - Frame.CHECKSUM_LENGTH;
    this.allowance = Frame.FREE_WEIGHT + (long) Frame.WEIGHT_PER_BYTE * bytes.length;
    int version = version();
    if (version > frame.newestVersion) {
      throw new DasException(
          "The stored %s has format version %s, and this release reads up to version %s; use a newer one"
              .formatted(frame.subject, version, frame.newestVersion));
    }
    if (bytes.length > Frame.MAX_LENGTH) {
      throw new DasException("A stored " + frame.subject + " may be 1 GiB long at most");
    }
    if (version == 0
        || end < at
        || ByteBuffer.wrap(bytes).getInt(end) != Frame.checksum(bytes, end)) {
      throw new DasException(
          "The stored " + frame.subject + " is truncated or damaged: its checksum does not match");
    }
  }

  int version() {
    return bytes[3] & 0xFF;
  }

  /** Counts memory against the limit that {@link Frame} explains. Call it before allocating. */
  void weigh(long words) {
    allowance -= words;
    require(allowance >= 0, "it describes more than its length allows");
  }

  int octet() {
    require(at < end, "it ends too early");
    return bytes[at++] & 0xFF;
  }

  long unsigned() {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      int next = octet();
      value |= (long) (next & 0x7F) << shift;
      if (next < 0x80) {
        return value;
      }
    }
    throw invalid("a number is too long");
  }

  long signed() {
    long value = unsigned();
    return (value >>> 1) ^ -(value & 1);
  }

  /** A number from 0 to one less than the bound. */
  int below(int bound) {
    long value = unsigned();
    require(value >= 0 && value < bound, "a number is out of range");
    return (int) value;
  }

  /** A count of things that each take a byte or more. */
  int count() {
    return available(unsigned());
  }

  /** The length, if that many bytes remain. */
  int available(long length) {
    require(length >= 0 && length <= end - at, "a count runs past the end");
    return (int) length;
  }

  long fixed(int length) {
    long value = 0;
    for (int i = 0; i < length; i++) {
      value = (value << 8) | octet();
    }
    return value;
  }

  UUID uuid() {
    return new UUID(fixed(8), fixed(8));
  }

  void raw(byte[] into, int from, int length) {
    System.arraycopy(bytes, at, into, from, available(length));
    at += length;
  }

  byte[] block() {
    byte[] block = new byte[count()];
    raw(block, 0, block.length);
    return block;
  }

  /** Checks that only padding remains. */
  void finish() {
    while (at < end) {
      require(bytes[at++] == 0, "something follows its end");
    }
  }

  void require(boolean condition, String fault) {
    if (!condition) {
      throw invalid(fault);
    }
  }

  DasException invalid(String fault) {
    return invalid(fault, null);
  }

  DasException invalid(String fault, @Nullable Throwable cause) {
    return new DasException(
        "The stored " + frame.subject + " is not valid at byte " + at + ": " + fault, cause);
  }
}
