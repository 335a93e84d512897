package io.reldas.pdo;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Opens a text file as people save it: UTF-8 or UTF-16, with or without a byte order mark. */
final class TextFiles {
  private TextFiles() {}

  /** Reading fails with {@link CharacterCodingException} on any other encoding. */
  static BufferedReader open(Path file) throws IOException {
    InputStream in = new BufferedInputStream(Files.newInputStream(file));
    try {
      in.mark(2);
      Charset charset = charsetOf(in.read(), in.read());
      in.reset();
      BufferedReader text = new BufferedReader(new InputStreamReader(in, charset.newDecoder()));
      text.mark(1);
      if (text.read() != '\uFEFF') {
        text.reset();
      }
      return text;
    } catch (IOException e) {
      try (in) {
        throw e;
      }
    }
  }

  /** Without a mark, UTF-16 shows by the zero byte of a first character that is ASCII. */
  private static Charset charsetOf(int first, int second) {
    if (first == 0xFE || first == 0) {
      return StandardCharsets.UTF_16BE;
    }
    return first == 0xFF || second == 0 ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_8;
  }

  static PdoException failure(String sqlState, String verb, Path file, IOException cause) {
    String reason =
        cause instanceof CharacterCodingException
            ? "it is neither UTF-8 nor UTF-16"
            : cause.toString();
    return new PdoException(
        new ErrorInfo(sqlState, null, "Cannot " + verb + " " + file + ": " + reason), cause);
  }
}
