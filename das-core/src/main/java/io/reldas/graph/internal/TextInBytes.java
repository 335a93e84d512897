package io.reldas.graph.internal;

import io.reldas.graph.internal.value.ConversionException;
import io.reldas.graph.internal.value.TextForm;
import io.reldas.metadata.ValueType;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * A binary column that the metadata declares a string holds UTF-8. Its slots keep the bytes, so
 * keys, guards and stored graphs work as for any binary column; only what the user gets and sets is
 * text.
 */
public final class TextInBytes {
  private TextInBytes() {}

  /** Whether a slot is declared a string, or has no declared type and refers to one that is. */
  public static boolean isDeclared(NodeType type, int slot) {
    return isDeclared(type, slot, 0);
  }

  /** The depth ends the search where keys refer to each other in a ring. */
  private static boolean isDeclared(NodeType type, int slot, int depth) {
    ValueType declared = type.column(slot).type();
    if (declared != ValueType.ANY || depth > 16) {
      return declared == ValueType.STRING;
    }
    for (Link link : type.links) {
      for (int i = 0; i < link.columns.length; i++) {
        boolean toItself = link.to == type && link.targetColumns[i] == slot;
        if (link.columns[i] == slot && !toItself) {
          return isDeclared(link.to, link.targetColumns[i], depth + 1);
        }
      }
    }
    return false;
  }

  /** A slot's value as text if it is bytes that stand for text; else the value itself. */
  public static @Nullable Object shown(NodeType type, int slot, @Nullable Object value) {
    String text = value instanceof byte[] bytes && isDeclared(type, slot) ? decode(bytes) : null;
    return text == null ? value : text;
  }

  /**
   * The text of some bytes.
   *
   * @throws ConversionException if they are not UTF-8
   */
  public static String text(byte[] bytes) {
    String text = decode(bytes);
    if (text == null) {
      throw new ConversionException(
          "the bytes are not UTF-8, which a binary column of type string must hold; declare it as"
              + " bytes to work with other content");
    }
    return text;
  }

  /**
   * The bytes for text. Bytes are taken as they are, and any other value is first made text.
   *
   * @throws ConversionException if the value is bytes that are not UTF-8
   */
  public static byte[] bytes(Object value) {
    if (value instanceof byte[] bytes) {
      text(bytes);
      return bytes;
    }
    return TextForm.of(value).getBytes(StandardCharsets.UTF_8);
  }

  private static @Nullable String decode(byte[] bytes) {
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException notText) {
      return null;
    }
  }
}
