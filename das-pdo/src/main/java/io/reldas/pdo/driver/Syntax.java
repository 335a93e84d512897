package io.reldas.pdo.driver;

/**
 * What an engine's SQL has beyond the standard's {@code 'strings'}, {@code "names"} and two kinds
 * of comment. The placeholder scanner needs it to tell text from code.
 */
public enum Syntax {
  /** A backslash escapes the next character of any string. */
  BACKSLASH_ESCAPES,
  /** A backslash escapes inside {@code E'...'}. */
  ESCAPE_STRINGS,
  /** {@code "..."} is a string, so backslashes work in it as they do in {@code '...'}. */
  DOUBLE_QUOTED_STRINGS,
  /** {@code $$...$$} and {@code $tag$...$tag$}. */
  DOLLAR_QUOTES,
  /** {@code q'[...]'}. */
  Q_QUOTES,
  /** {@code `name`}. */
  BACKTICKS,
  /** {@code [name]}. */
  BRACKETS,
  /** {@code #} starts a line comment. */
  HASH_COMMENTS,
  /** {@code //} starts a line comment. */
  SLASH_COMMENTS,
  /** {@code --} starts a comment only before white space. */
  SPACED_DASH_COMMENTS,
  /** A carriage return ends a line comment, as a line feed does. */
  RETURN_ENDS_COMMENT,
  /** Block comments nest. */
  NESTED_COMMENTS,
  /** {@code ?1} is a placeholder for the first value. */
  NUMBERED_PLACEHOLDERS,
  /** {@code @name} and {@code $name} are placeholders. */
  SIGIL_PLACEHOLDERS,
  /** In {@code EXECUTE BLOCK} and routine bodies, {@code :name} is a local variable. */
  COLON_VARIABLES
}
