package io.reldas.core.internal.sql;

import io.reldas.pdo.driver.Syntax;
import io.reldas.pdo.internal.sql.SqlScanner;
import io.reldas.pdo.internal.sql.Token;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;

/** The statements in an SQL text, and what their words alone say of them. Immutable. */
public final class Statements {
  private static final Set<String> QUERIES = Set.of("SELECT", "WITH", "TABLE");
  private static final Set<String> ROW_CHANGES =
      Set.of("INSERT", "UPDATE", "DELETE", "MERGE", "REPLACE", "UPSERT");
  private static final Set<String> NEVER_ROWS =
      Set.of(
          "CREATE",
          "ALTER",
          "DROP",
          "TRUNCATE",
          "RENAME",
          "GRANT",
          "REVOKE",
          "COMMENT",
          "COMMIT",
          "ROLLBACK",
          "LOAD");

  final List<Token> tokens;

  /** The keywords of each statement. */
  private final List<List<String>> keywords = new ArrayList<>();

  private final boolean plainQuery;
  private final boolean noRows;

  /** Reads a text in an engine's syntax. */
  public Statements(String sql, Set<Syntax> syntax) {
    List<Token> all = SqlScanner.tokens(sql, syntax);
    String previous = ";";
    int end = 0;
    for (int i = 0; i < all.size(); i++) {
      String keyword = Term.keywordOf(all.get(i), previous);
      if (!keyword.equals(";")) {
        if (previous.equals(";")) {
          keywords.add(new ArrayList<>());
        }
        keywords.get(keywords.size() - 1).add(keyword);
        end = i + 1;
      }
      previous = keyword;
    }
    tokens = all.subList(0, end);
    plainQuery = readsOnly();
    noRows = areAllCommands();
  }

  /** Whether no statement can give a result, as an UPDATE without RETURNING cannot. */
  public boolean giveNoRows() {
    return noRows;
  }

  private boolean areAllCommands() {
    return keywords.stream()
        .allMatch(
            words ->
                NEVER_ROWS.contains(words.get(0))
                    || (ROW_CHANGES.contains(words.get(0))
                        && !words.contains("RETURNING")
                        && !words.contains("OUTPUT")));
  }

  /**
   * Whether one of the statements ends the transaction, and so keeps what those before it wrote.
   */
  public boolean hasCommit() {
    return keywords.stream().anyMatch(words -> Set.of("COMMIT", "END").contains(words.get(0)));
  }

  /** Whether it is one query, which writes only if a function or view that it names does. */
  public boolean isPlainQuery() {
    return plainQuery;
  }

  private boolean readsOnly() {
    if (!isOneQuery()
        || tokens.stream().anyMatch(token -> token.kind() == Token.Kind.EXECUTABLE_COMMENT)) {
      return false;
    }
    List<String> words = keywords.get(0);
    for (int i = 1; i < words.size(); i++) {
      boolean function = i + 1 < words.size() && words.get(i + 1).equals("(");
      boolean lock = words.get(i - 1).equals("FOR") || words.get(i - 1).equals("KEY");
      // U&"..." spells a name with escapes, so that names() does not have it.
      boolean escaped = words.get(i).equals("&") && words.get(i - 1).equals("U");
      if (words.get(i).equals("INTO")
          || escaped
          || (ROW_CHANGES.contains(words.get(i)) && !function && !lock)) {
        return false;
      }
    }
    return words.contains("FROM") || words.contains("TABLE");
  }

  /**
   * All that could be a name; a word is there in both ways that a server may put it in lower case.
   */
  public Set<String> names() {
    Set<String> names = new HashSet<>();
    for (Token token : tokens) {
      if (token.kind() == Token.Kind.WORD) {
        names.add(token.text().toLowerCase(Locale.ROOT));
        names.add(asciiLowerCase(token.text()));
      } else if (token.kind() == Token.Kind.QUOTED_NAME
          || token.kind() == Token.Kind.NAME_OR_STRING) {
        names.add(token.text());
      }
    }
    return names;
  }

  /** Whether a name stands anywhere in the text, in any letter case. */
  public boolean mentions(String name) {
    return tokens.stream()
        .anyMatch(token -> token.kind() != Token.Kind.VALUE && token.text().equalsIgnoreCase(name));
  }

  /** Whether the rows of two queries are put together anywhere in it. */
  public boolean hasUnion() {
    return keywords.stream().anyMatch(words -> words.contains("UNION"));
  }

  /** Whether a {@code *} may bring other columns after a table has changed. */
  public boolean hasStar() {
    return keywords.stream()
        .anyMatch(
            words ->
                IntStream.range(1, words.size())
                    .anyMatch(i -> words.get(i).equals("*") && !words.get(i - 1).equals("(")));
  }

  boolean isOneQuery() {
    return keywords.size() == 1
        && keywords.get(0).stream()
            .filter(word -> !word.equals("("))
            .limit(1)
            .anyMatch(QUERIES::contains);
  }

  private static String asciiLowerCase(String word) {
    StringBuilder lower = new StringBuilder();
    word.chars().forEach(c -> lower.append((char) (c < 128 ? Character.toLowerCase(c) : c)));
    return lower.toString();
  }
}
