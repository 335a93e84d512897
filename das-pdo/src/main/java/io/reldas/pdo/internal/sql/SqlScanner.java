package io.reldas.pdo.internal.sql;

import io.reldas.pdo.PdoException;
import io.reldas.pdo.driver.Syntax;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * Finds placeholders in one pass. Strings, quoted names, comments and whole words are stepped over,
 * so that only a {@code ?} or {@code :name} in code is seen. Text that is never closed runs to the
 * end and is left for the server to refuse.
 */
public final class SqlScanner {
  private static final int HIGHEST_NUMBER = 250_000;

  private final String sql;
  private final Set<Syntax> syntax;
  private final List<String> pieces = new ArrayList<>();
  private final List<Integer> slots = new ArrayList<>();
  private final Map<String, Integer> names = new LinkedHashMap<>();
  private final StringBuilder piece = new StringBuilder();
  private int copied;
  private int positions;
  private int depth;
  private String keyword = "";
  private boolean inBody;
  private boolean afterSemicolon;
  private boolean compound;

  private SqlScanner(String sql, Set<Syntax> syntax) {
    this.sql = sql;
    this.syntax = syntax;
  }

  /** Scans {@code sql}; fails with HY093 if it mixes the two styles of placeholder. */
  public static ScannedSql scan(String sql, Set<Syntax> syntax) {
    return new SqlScanner(sql, syntax).scan();
  }

  /** The first word after any comments, in upper case; empty if there is none. */
  public static String keyword(String sql, Set<Syntax> syntax) {
    SqlScanner scanner = new SqlScanner(sql, syntax);
    int at = 0;
    while (at < sql.length() && !Character.isLetter(sql.charAt(at))) {
      at = Math.max(at + 1, scanner.afterComment(at));
    }
    return sql.substring(at, scanner.afterWord(at)).toUpperCase(Locale.ROOT);
  }

  /** Cuts {@code sql} into tokens. */
  public static List<Token> tokens(String sql, Set<Syntax> syntax) {
    return new SqlScanner(sql, syntax).tokens();
  }

  private List<Token> tokens() {
    List<Token> tokens = new ArrayList<>();
    int at = 0;
    while (at < sql.length()) {
      int next = sql.charAt(at) <= ' ' ? at + 1 : afterComment(at);
      if (next == at) {
        next = afterToken(at);
        tokens.add(token(at, next));
      } else if (has(Syntax.HASH_COMMENTS)
          && (sql.startsWith("/*!", at) || sql.startsWith("/*M!", at))) {
        tokens.add(new Token(Token.Kind.EXECUTABLE_COMMENT, sql.substring(at, next)));
      }
      at = next;
    }
    return tokens;
  }

  private Token token(int start, int end) {
    char first = sql.charAt(start);
    String text = sql.substring(start, end);
    boolean subscript = first == '[' && start > 0 && isWordPart(sql.charAt(start - 1));
    if (text.length() > 1 && "\"`[".indexOf(first) >= 0 && !subscript) {
      String close = first == '[' ? "]" : String.valueOf(first);
      return new Token(
          first == '"' && has(Syntax.DOUBLE_QUOTED_STRINGS)
              ? Token.Kind.NAME_OR_STRING
              : Token.Kind.QUOTED_NAME,
          text.substring(1, text.length() - 1).replace(close + close, close));
    }
    if (isWordPart(first) && first != '$' && !Character.isDigit(first) && afterWord(start) == end) {
      return new Token(Token.Kind.WORD, text);
    }
    boolean symbol =
        text.equals("::") || (text.length() == 1 && first != '?' && !Character.isDigit(first));
    return new Token(symbol ? Token.Kind.SYMBOL : Token.Kind.VALUE, text);
  }

  private ScannedSql scan() {
    int at = 0;
    while (at < sql.length()) {
      int next = sql.charAt(at) <= ' ' ? at + 1 : afterComment(at);
      at = next > at ? next : afterToken(at);
    }
    if (positions > 0 && !names.isEmpty()) {
      throw new PdoException("HY093", "The SQL mixes ? and :name placeholders; use one style");
    }
    pieces.add(copied == 0 ? sql : piece.append(sql, copied, sql.length()).toString());
    return new ScannedSql(
        pieces, slots, positions + names.size(), List.copyOf(names.keySet()), keyword, compound);
  }

  private int afterComment(int at) {
    char c = sql.charAt(at);
    char next = charAt(at + 1);
    if ((c == '-' && next == '-' && (!has(Syntax.SPACED_DASH_COMMENTS) || charAt(at + 2) <= ' '))
        || (c == '#' && has(Syntax.HASH_COMMENTS))
        || (c == '/' && next == '/' && has(Syntax.SLASH_COMMENTS))) {
      return afterLine(at);
    }
    return c == '/' && next == '*' ? afterBlockComment(at) : at;
  }

  private int afterToken(int at) {
    char c = sql.charAt(at);
    compound |= afterSemicolon && c != ';';
    return switch (c) {
      case '\'' -> afterQuoted(at, has(Syntax.BACKSLASH_ESCAPES));
      case '"' ->
          afterQuoted(at, has(Syntax.BACKSLASH_ESCAPES) && has(Syntax.DOUBLE_QUOTED_STRINGS));
      case '`' -> has(Syntax.BACKTICKS) ? afterQuoted(at, false) : at + 1;
      case '[' -> has(Syntax.BRACKETS) ? afterBrackets(at) : at + 1;
      case '?' -> afterQuestionMark(at);
      case ':' -> afterColon(at);
      case '$', '@' -> afterSigil(at);
      default -> isWordPart(c) ? afterWordOrPrefixedString(at) : afterPunctuation(at, c);
    };
  }

  private int afterPunctuation(int at, char c) {
    if (c == '-' && charAt(at + 1) == '-') {
      // Two minus signs here, but a JDBC driver's own scanner would take them for a comment.
      piece.append(sql, copied, at + 1).append(' ');
      copied = at + 1;
    } else if (c == '(' || c == ')') {
      depth += c == '(' ? 1 : -1;
    } else if (c == ';') {
      afterSemicolon |= depth == 0 && !inBody;
    }
    return at + 1;
  }

  private int afterWordOrPrefixedString(int at) {
    int end = afterWord(at);
    if (charAt(end) == '\'') {
      if (has(Syntax.ESCAPE_STRINGS) && isWord(at, end, "E")) {
        return afterQuoted(end, true);
      }
      if (has(Syntax.Q_QUOTES) && (isWord(at, end, "Q") || isWord(at, end, "NQ"))) {
        int pair = "([{<".indexOf(charAt(end + 1));
        return after((pair < 0 ? charAt(end + 1) : ")]}>".charAt(pair)) + "'", end + 2);
      }
    }
    if (keyword.isEmpty()) {
      keyword = sql.substring(at, end).toUpperCase(Locale.ROOT);
    } else if (!inBody) {
      inBody = startsBody(at, end);
    }
    return end;
  }

  private boolean startsBody(int at, int end) {
    if (has(Syntax.COLON_VARIABLES)) {
      return depth == 0
          && isWord(at, end, "AS")
          && Set.of("EXECUTE", "CREATE", "ALTER", "RECREATE").contains(keyword);
    }
    return keyword.equals("CREATE") && isWord(at, end, "ATOMIC");
  }

  private int afterQuestionMark(int at) {
    if (charAt(at + 1) == '?') {
      return at + 2;
    }
    int end = at + 1;
    long number = 0;
    while (has(Syntax.NUMBERED_PLACEHOLDERS) && charAt(end) >= '0' && charAt(end) <= '9') {
      number = Math.min(number * 10 + (charAt(end++) - '0'), Integer.MAX_VALUE);
    }
    if (end == at + 1) {
      return placeholder(at, end, positions++);
    }
    if (number < 1 || number > HIGHEST_NUMBER) {
      throw new PdoException("HY093", "A numbered placeholder runs from ?1 to ?" + HIGHEST_NUMBER);
    }
    positions = Math.max(positions, (int) number);
    return placeholder(at, end, (int) number - 1);
  }

  private int afterColon(int at) {
    int end = at + 1;
    while (charAt(end) == ':') {
      end++;
    }
    // A cast, a slice such as [1:2], a label or a routine's own variable.
    if (end > at + 1
        || (at > 0 && Character.isLetterOrDigit(sql.charAt(at - 1)))
        || (inBody && has(Syntax.COLON_VARIABLES))) {
      return end;
    }
    return afterName(at);
  }

  private int afterSigil(int at) {

    if (sql.charAt(at) == '$' && has(Syntax.DOLLAR_QUOTES) && !Character.isDigit(charAt(at + 1))) {
      int end = at + 1;
      while (charAt(end) != '$' && isWordPart(charAt(end))) {
        end++;
      }
      if (charAt(end) == '$') {
        return after(sql.substring(at, end + 1), end + 1);
      }
    }
    return has(Syntax.SIGIL_PLACEHOLDERS) ? afterName(at) : at + 1;
  }

  private int afterName(int at) {
    int end = at + 1;
    while (charAt(end) == '_' || Character.isLetterOrDigit(charAt(end))) {
      end++;
    }
    if (end == at + 1) {
      return end;
    }
    String name = sql.substring(at + 1, end);
    int slot = names.getOrDefault(name, names.size());
    names.put(name, slot);
    return placeholder(at, end, slot);
  }

  private int placeholder(int start, int end, int slot) {
    piece.append(sql, copied, start);
    // Kept apart from a neighbouring question mark, with which it would read as the ?? escape.
    if (start > 0 && (sql.charAt(start - 1) == '?' || (piece.isEmpty() && !slots.isEmpty()))) {
      piece.append(' ');
    }
    pieces.add(piece.toString());
    piece.setLength(0);
    if (charAt(end) == '?') {
      piece.append(' ');
    }
    slots.add(slot);
    copied = end;
    return end;
  }

  private int afterQuoted(int at, boolean backslashes) {
    char quote = sql.charAt(at);
    int i = at + 1;
    while (i < sql.length()) {
      char c = sql.charAt(i);
      if (c == quote && charAt(i + 1) != quote) {
        return i + 1;
      }
      i += c == quote || (backslashes && c == '\\') ? 2 : 1;
    }
    return sql.length();
  }

  private int afterBrackets(int at) {
    int end = after("]", at + 1);
    while (charAt(end) == ']') {
      end = after("]", end + 1);
    }
    return end;
  }

  private int afterBlockComment(int at) {
    int open = 1;
    int i = at + 2;
    while (i < sql.length() && open > 0) {
      if (sql.startsWith("*/", i)) {
        open--;
        i += 2;
      } else if (has(Syntax.NESTED_COMMENTS) && sql.startsWith("/*", i)) {
        open++;
        i += 2;
      } else {
        i++;
      }
    }
    return i;
  }

  private int afterLine(int at) {
    int i = at;
    while (i < sql.length()
        && sql.charAt(i) != '\n'
        && !(sql.charAt(i) == '\r' && has(Syntax.RETURN_ENDS_COMMENT))) {
      i++;
    }
    return i;
  }

  private int afterWord(int at) {
    int end = at;
    while (isWordPart(charAt(end))) {
      end++;
    }
    return end;
  }

  private int after(String closer, int from) {
    int found = sql.indexOf(closer, from);
    return found < 0 ? sql.length() : found + closer.length();
  }

  private boolean isWord(int start, int end, String word) {
    return end - start == word.length() && sql.regionMatches(true, start, word, 0, word.length());
  }

  private static boolean isWordPart(char c) {
    return c == '_' || c == '$' || c > 127 || Character.isLetterOrDigit(c);
  }

  private char charAt(int at) {
    return at < sql.length() ? sql.charAt(at) : '\0';
  }

  private boolean has(Syntax feature) {
    return syntax.contains(feature);
  }
}
