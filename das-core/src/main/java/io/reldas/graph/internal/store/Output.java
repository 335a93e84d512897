package io.reldas.graph.internal.store;

import io.reldas.DasException;
import java.util.Arrays;
import java.util.UUID;

/** A growing buffer of bytes and varints within a {@link Frame}. */
final class Output {
  private final Frame frame;
  private byte[] buffer;
  private int size;
  private long weight;

  Output(Frame frame, int expectedLength) {
    this(frame, Frame.FIRST_VERSION, expectedLength);
  }

  Output(Frame frame, int version, int expectedLength) {
    this.frame = frame;
    this.buffer = new byte[expectedLength];
    octet('R');
    octet('D');
    octet(frame.mark);
    octet(version);
  }

  void weigh(long words) {
    weight += words;
  }

  void octet(int value) {
    reserve(1);
    buffer[size++] = (byte) value;
  }

  void unsigned(long value) {
    reserve(10);
    long rest = value;
    while ((rest & ~0x7FL) != 0) {
      buffer[size++] = (byte) (rest | 0x80);
      rest >>>= 7;
    }
    buffer[size++] = (byte) rest;
  }

  void signed(long value) {
    unsigned((value << 1) ^ (value >> 63));
  }

  void fixed(long value, int length) {
    reserve(length);
    for (int shift = 8 * (length - 1); shift >= 0; shift -= 8) {
      buffer[size++] = (byte) (value >> shift);
    }
  }

  void uuid(UUID id) {
    fixed(id.getMostSignificantBits(), 8);
    fixed(id.getLeastSignificantBits(), 8);
  }

  void raw(byte[] bytes, int from, int length) {
    reserve(length);
    System.arraycopy(bytes, from, buffer, size, length);
    size += length;
  }

  void block(byte[] bytes) {
    unsigned(bytes.length);
    raw(bytes, 0, bytes.length);
  }

  /** The bytes so far, with the padding that {@link Frame} explains and their checksum. */
  byte[] finish() {
    long needed = (weight - Frame.FREE_WEIGHT) / Frame.WEIGHT_PER_BYTE + 1;
    long padding = Math.max(0, needed - size);
    reserve(padding + Frame.CHECKSUM_LENGTH);
    size += (int) padding;
    fixed(Frame.checksum(buffer, size), Frame.CHECKSUM_LENGTH);
    return Arrays.copyOf(buffer, size);
  }

  private void reserve(long length) {
    if (length > buffer.length - size) {
      if (size + length > Frame.MAX_LENGTH) {
        throw new DasException(
            "The " + frame.subject + " is too large to store: the limit is 1 GiB");
      }
      buffer = Arrays.copyOf(buffer, (int) Math.min(Frame.MAX_LENGTH, 2L * size + length));
    }
  }
}
