package io.reldas.pdo.fuzz;

import io.reldas.pdo.PdoException;
import io.reldas.pdo.driver.Syntax;
import io.reldas.pdo.internal.sql.ScannedSql;
import io.reldas.pdo.internal.sql.SqlScanner;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** What must hold of the placeholder scanner for any input. */
public final class ScannerTarget {
  private static final Syntax[] FEATURES = Syntax.values();

  private ScannerTarget() {}

  public static void fuzzerTestOneInput(byte[] input) {
    if (input.length < 2) {
      return;
    }
    Set<Syntax> syntax = EnumSet.noneOf(Syntax.class);
    int bits = ByteBuffer.wrap(input).getShort();
    Stream.of(FEATURES)
        .filter(feature -> (bits >> feature.ordinal() & 1) == 1)
        .forEach(syntax::add);
    String text = new String(input, 2, input.length - 2, StandardCharsets.UTF_8);
    keepsAllButPlaceholders(text, syntax);
    hidesQuotedText(text, syntax);
  }

  private static void keepsAllButPlaceholders(String sql, Set<Syntax> syntax) {
    ScannedSql scanned;
    try {
      scanned = SqlScanner.scan(sql, syntax);
    } catch (PdoException e) {
      check(e.sqlState().equals("HY093"), "only a parameter error", sql);
      return;
    }
    // Each piece must stand in the input in turn, with its slot's placeholder after it.
    String bare = sql.replace(" ", "");
    int at = 0;
    for (int i = 0; i < scanned.pieces().size(); i++) {
      String piece = scanned.pieces().get(i).replace(" ", "");
      if (i > 0 && !scanned.names().isEmpty()) {
        String name = scanned.names().get(scanned.slots().get(i - 1));
        check(
            ":@$".indexOf(bare.charAt(at)) >= 0 && bare.startsWith(name, at + 1), "its name", sql);
        at += 1 + name.length();
      } else if (i > 0) {
        check(
            bare.charAt(at++) == '?' && scanned.slots().get(i - 1) < scanned.slotCount(),
            "a question mark",
            sql);
        at +=
            syntax.contains(Syntax.NUMBERED_PLACEHOLDERS) ? digits(bare, at) - digits(piece, 0) : 0;
      }
      check(bare.startsWith(piece, at), "the text kept", sql);
      at += piece.length();
    }
    check(at == bare.length(), "nothing dropped", sql);
    SqlScanner.keyword(sql, syntax);
  }

  private static int digits(String text, int from) {
    return (int) text.substring(from).chars().takeWhile(c -> c >= '0' && c <= '9').count();
  }

  private static void hidesQuotedText(String text, Set<Syntax> syntax) {
    String escaped = syntax.contains(Syntax.BACKSLASH_ESCAPES) ? text.replace("\\", "\\\\") : text;
    List<String> hidden = new ArrayList<>();
    hidden.add("'" + escaped.replace("'", "''") + "'");
    hidden.add(
        '"'
            + (syntax.contains(Syntax.DOUBLE_QUOTED_STRINGS) ? escaped : text).replace("\"", "\"\"")
            + '"');
    hidden.add("/* " + text.replace("*", " * ") + " */");
    hidden.add("-- " + text.replace('\n', ' ').replace('\r', ' ') + "\n");
    for (Syntax feature : syntax) {
      switch (feature) {
        case BACKTICKS -> hidden.add("`" + text.replace("`", "``") + "`");
        case BRACKETS -> hidden.add("[" + text.replace("]", "]]") + "]");
        case ESCAPE_STRINGS ->
            hidden.add("e'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'");
        case DOLLAR_QUOTES -> hidden.add("$t$" + text.replace("$t", "$ t") + "$t$");
        case Q_QUOTES -> hidden.add("q'{" + text.replace("}'", "} '") + "}'");
        case HASH_COMMENTS -> hidden.add("#" + text.replace('\n', ' ').replace('\r', ' ') + "\n");
        case NESTED_COMMENTS -> hidden.add("/* /* " + text.replace("*", " * ") + " */ ? */");
        default -> {}
      }
    }
    for (String quoted : hidden) {
      ScannedSql scanned = SqlScanner.scan("SELECT :a, " + quoted + " , :b", syntax);
      check(
          scanned.names().equals(List.of("a", "b"))
              && !scanned.compound()
              && scanned.jdbcSql().equals("SELECT ?, " + quoted + " , ?"),
          "text hidden",
          quoted);
    }
  }

  static void check(boolean holds, String expectation, String input) {
    if (!holds) {
      throw new AssertionError("Expected " + expectation + " for: " + input);
    }
  }
}
