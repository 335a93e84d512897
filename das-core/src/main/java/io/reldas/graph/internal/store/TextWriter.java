package io.reldas.graph.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.jspecify.annotations.Nullable;

/**
 * Writes strings compactly: a repeated one as a reference to the first, and any other without the
 * start and end that it shares with the one before.
 */
final class TextWriter {
  static final int REPEAT = 0;
  static final int LITERAL = 1;
  static final int EDIT = 2;
  static final int CODE_UNITS = 3;
  static final int MAX_SHARED = 127;

  private final Output out;

  /** Recent strings by hash, their hashes, and the number that each was written under. */
  private final @Nullable String[] recent;

  private final int[] hashes;
  private final int[] numbers;
  private int count;
  private byte[] last = {};

  TextWriter(Output out, int rows) {
    this.out = out;
    int size = Integer.highestOneBit(Math.max(16, Math.min(rows, 2048))) * 4;
    this.recent = new String[size];
    this.hashes = new int[size];
    this.numbers = new int[size];
  }

  void write(String text) {
    int hash = text.hashCode();
    int bucket = (hash ^ (hash >>> 16)) & (recent.length - 1);
    if (hashes[bucket] == hash && text.equals(recent[bucket])) {
      header(count - 1 - numbers[bucket], REPEAT);
      return;
    }
    recent[bucket] = text;
    hashes[bucket] = hash;
    numbers[bucket] = count++;
    byte[] bytes = text.getBytes(UTF_8);
    if (hasSurrogate(text) && !new String(bytes, UTF_8).equals(text)) {
      header(text.length(), CODE_UNITS);
      text.chars().forEach(unit -> out.fixed(unit, 2));
    } else {
      writeEdit(bytes);
    }
  }

  private void writeEdit(byte[] bytes) {
    int most = Math.min(bytes.length, last.length);
    int prefix = 0;
    while (prefix < Math.min(most, MAX_SHARED) && bytes[prefix] == last[prefix]) {
      prefix++;
    }
    int suffix = 0;
    while (suffix < Math.min(most - prefix, MAX_SHARED)
        && bytes[bytes.length - 1 - suffix] == last[last.length - 1 - suffix]) {
      suffix++;
    }
    if (prefix < 2 && suffix < 3) {
      header(bytes.length, LITERAL);
      out.raw(bytes, 0, bytes.length);
    } else {
      header(bytes.length - prefix - suffix, EDIT);
      out.octet((prefix << 1) | (suffix > 0 ? 1 : 0));
      if (suffix > 0) {
        out.octet(suffix);
      }
      out.raw(bytes, prefix, bytes.length - prefix - suffix);
    }
    last = bytes;
  }

  private void header(long number, int form) {
    out.unsigned((number << 2) | form);
  }

  private static boolean hasSurrogate(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isSurrogate(text.charAt(i))) {
        return true;
      }
    }
    return false;
  }
}
