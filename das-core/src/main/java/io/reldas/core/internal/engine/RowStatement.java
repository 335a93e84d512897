package io.reldas.core.internal.engine;

import java.util.StringJoiner;
import java.util.function.IntFunction;

/**
 * The parts of an INSERT, UPDATE or DELETE for one row, from which an engine builds its statement
 * for many.
 *
 * <p>The statement's <em>inputs</em> are the values of its written columns, then of the key, then
 * of the guarded columns. An INSERT has only the first.
 */
public interface RowStatement {
  WriteKind kind();

  /** The table, quoted, as an UPDATE or DELETE names it. */
  String target();

  int inputCount();

  /** The number of written columns, which is the position of the key's first input. */
  int writtenCount();

  /** The number of columns in the key. */
  int keyWidth();

  /** The column of an input. */
  SqlColumn column(int input);

  /** An INSERT up to its rows. */
  String insertInto();

  /** What follows SET, given the expression for each input. */
  String assignments(IntFunction<String> value);

  /** The condition that finds a row, given the expressions for each input's column and value. */
  String keyMatch(IntFunction<String> column, IntFunction<String> value);

  /** The guards in the same way, each after an AND. */
  String andGuards(IntFunction<String> column, IntFunction<String> value);

  /** A text for each number of a range, such as that of the inputs. */
  static String join(int from, int to, IntFunction<String> text, String separator) {
    StringJoiner all = new StringJoiner(separator);
    for (int input = from; input < to; input++) {
      all.add(text.apply(input));
    }
    return all.toString();
  }
}
