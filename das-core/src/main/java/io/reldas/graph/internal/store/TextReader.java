package io.reldas.graph.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads what {@link TextWriter} wrote. */
final class TextReader {
  private final Input in;
  private final List<String> earlier = new ArrayList<>();
  private byte[] last = new byte[64];
  private int lastLength;

  TextReader(Input in) {
    this.in = in;
  }

  String read() {
    long header = in.unsigned();
    long number = header >>> 2;
    int form = (int) header & 3;
    if (form == TextWriter.REPEAT) {
      in.require(number < earlier.size(), "a text repeats one that is not there");
      return earlier.get(earlier.size() - 1 - (int) number);
    }
    int length = in.available(number);
    String text = form == TextWriter.CODE_UNITS ? codeUnits(length) : edit(length, form);
    earlier.add(text);
    return text;
  }

  private String edit(int length, int form) {
    int shared = form == TextWriter.EDIT ? in.octet() : 0;
    int prefix = shared >> 1;
    int suffix = (shared & 1) == 0 ? 0 : in.below(TextWriter.MAX_SHARED + 1);
    in.require(prefix + suffix <= lastLength, "a text shares more than the last one has");
    int total = prefix + length + suffix;
    if (total > last.length) {
      last = Arrays.copyOf(last, total);
    }
    System.arraycopy(last, lastLength - suffix, last, total - suffix, suffix);
    in.raw(last, prefix, length);
    lastLength = total;
    return new String(last, 0, total, UTF_8);
  }

  private String codeUnits(int length) {
    char[] units = new char[length];
    for (int i = 0; i < length; i++) {
      units[i] = (char) in.fixed(2);
    }
    return new String(units);
  }
}
