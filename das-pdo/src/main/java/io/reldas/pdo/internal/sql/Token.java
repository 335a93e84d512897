package io.reldas.pdo.internal.sql;

/**
 * One piece of SQL text. White space and comments give no tokens.
 *
 * @param text as it is written, but without the quotes of a name
 */
public record Token(Kind kind, String text) {
  /** What a token is. */
  public enum Kind {
    /** A keyword, or a name without quotes. */
    WORD,
    QUOTED_NAME,
    /** Text in double quotes, on an engine whose settings decide if that is a name or a string. */
    NAME_OR_STRING,
    /** A string, a number or a placeholder. */
    VALUE,
    SYMBOL,
    /** A comment whose content MySQL and MariaDB run as SQL. */
    EXECUTABLE_COMMENT
  }
}
