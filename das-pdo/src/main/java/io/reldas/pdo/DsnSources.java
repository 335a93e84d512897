package io.reldas.pdo;

import java.io.IOException;
import java.io.Reader;
import java.net.URI;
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
    StringBuilder text = new StringBuilder();
    try (Reader in = TextFiles.open(file)) {
      for (int c = in.read(); c >= 0; c = in.read()) {
        if (text.append((char) c).length() > LONGEST_FILE) {
          throw new PdoException(
              "IM002", file + " has over " + LONGEST_FILE + " characters; expected a DSN");
        }
      }
    } catch (IOException e) {
      throw TextFiles.failure("IM002", "read the DSN file", file, e);
    }
    return text.toString().strip().lines().findFirst().orElse("").strip();
  }
}
