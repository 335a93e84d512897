package io.reldas.pdo;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Follows aliases and {@code uri:} to the DSN they stand for. */
final class DsnSources {
  private static final int LONGEST_FILE = 65_536;

  private DsnSources() {}

  /** The result has a colon. */
  static String resolve(String given) {
    String dsn = given.stripLeading();
    if (dsn.indexOf(':') < 0) {
      dsn = System.getProperty("pdo.dsn." + dsn.strip(), "").strip();
    }
    if (dsn.regionMatches(true, 0, "uri:", 0, 4)) {
      dsn = firstLine(localFile(dsn.substring(4)));
    }
    if (dsn.indexOf(':') < 0) {
      throw new PdoException(
          "IM002",
          "Not a DSN: expected driver:details, a jdbc: URL, or the NAME of a system property"
              + " pdo.dsn.NAME that holds one");
    }
    return dsn;
  }

  private static Path localFile(String location) {
    try {
      if (location.matches("(?is)file:(/|///|//localhost/)[^/\\\\].*")) {
        String uri = location.replaceFirst("(?i)^file://localhost/", "file:///");
        return Path.of(URI.create(uri.replace(" ", "%20")));
      }
      if (!location.matches("(?s)([a-zA-Z][\\w+.-]+:|[/\\\\]{2}).*")) {
        return Path.of(location);
      }
    } catch (IllegalArgumentException e) {
      throw new PdoException("IM002", "What follows uri: is not a valid path or file: URI");
    }
    throw new PdoException("IM002", "uri: reads local files only, as in uri:file:///etc/app.dsn");
  }

  private static String firstLine(Path file) {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(LONGEST_FILE + 1);
    } catch (IOException e) {
      throw new PdoException(new ErrorInfo("IM002", null, "Cannot read the DSN file " + file), e);
    }
    if (bytes.length > LONGEST_FILE) {
      throw new PdoException("IM002", file + " is over " + LONGEST_FILE + " bytes; expected a DSN");
    }
    try {
      String text = charsetOf(bytes).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      return text.replace("\uFEFF", "").strip().lines().findFirst().orElse("").strip();
    } catch (CharacterCodingException e) {
      throw new PdoException("IM002", file + " is neither UTF-8 nor UTF-16");
    }
  }

  /** A DSN starts with an ASCII letter, so UTF-16 shows even without a byte order mark. */
  private static Charset charsetOf(byte[] bytes) {
    if (bytes.length > 1 && (bytes[0] == (byte) 0xFE || bytes[0] == 0)) {
      return StandardCharsets.UTF_16BE;
    }
    if (bytes.length > 1 && (bytes[0] == (byte) 0xFF || bytes[1] == 0)) {
      return StandardCharsets.UTF_16LE;
    }
    return StandardCharsets.UTF_8;
  }
}
