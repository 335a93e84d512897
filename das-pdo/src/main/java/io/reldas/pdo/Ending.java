package io.reldas.pdo;

import io.reldas.pdo.driver.PdoDriver;
import io.reldas.pdo.internal.sql.SqlScanner;
import io.reldas.pdo.internal.sql.Token;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * How SQL ends the transaction that it begins in. A server tells that a transaction is over but not
 * how, so that is read from the first statement that ends one. Comments and strings do not count.
 */
enum Ending {
  NONE,
  COMMIT,
  ROLLBACK;

  private static final Set<String> BLOCKS = Set.of("IF", "CASE", "LOOP", "WHILE", "REPEAT", "FOR");

  static Ending of(String sql, PdoDriver driver, Connection connection) throws SQLException {
    boolean inBody = false;
    for (List<String> words : statements(SqlScanner.tokens(sql, driver.syntax(connection)))) {
      String keyword = words.get(0);
      String text = String.join(" ", words);
      if (inBody) {
        // A routine's BEGIN ATOMIC is closed by an END that commits nothing.
        inBody = !keyword.equals("END");
      } else if (BLOCKS.contains(keyword) || text.startsWith("BEGIN NOT ATOMIC")) {
        // Which statements of a block have run is not known.
        return NONE;
      } else if ((keyword.equals("ROLLBACK") || keyword.equals("ABORT")) && !words.contains("TO")) {
        return ROLLBACK;
      } else if (driver.commits(keyword, text)) {
        return COMMIT;
      } else {
        inBody = keyword.equals("CREATE") && text.contains("BEGIN ATOMIC");
      }
    }
    return NONE;
  }

  /** The words of each statement that has any, in upper case. */
  private static List<List<String>> statements(List<Token> tokens) {
    List<List<String>> statements = new ArrayList<>();
    List<String> words = new ArrayList<>();
    for (Token token : tokens) {
      if (token.kind() == Token.Kind.WORD) {
        if (words.isEmpty()) {
          statements.add(words);
        }
        words.add(token.text().toUpperCase(Locale.ROOT));
      } else if (token.kind() == Token.Kind.SYMBOL && token.text().equals(";")) {
        words = new ArrayList<>();
      }
    }
    return statements;
  }
}
