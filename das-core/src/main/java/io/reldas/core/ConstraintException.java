package io.reldas.core;

import io.reldas.DasException;
import io.reldas.graph.DataObject;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** The database refused a row. Nothing was saved, and the graph is unchanged. */
public final class ConstraintException extends DasException {
  private static final long serialVersionUID = 1L;

  private final @Nullable String constraint;
  private final transient @Nullable DataObject object;

  /** A refusal by a constraint, of an object, in a statement. */
  public ConstraintException(
      @Nullable String constraint, @Nullable DataObject object, String sql, SQLException cause) {
    super(
        "Nothing was saved, because "
            + (object == null ? "a row" : object)
            + " violates "
            + (constraint == null ? "a constraint" : "the constraint " + constraint)
            + ": "
            + cause.getMessage(),
        sql,
        cause);
    this.constraint = constraint;
    this.object = object;
  }

  /**
   * The constraint's name; null where the engine gives none, as for NOT NULL or SQLite's foreign
   * keys.
   */
  public @Nullable String constraint() {
    return constraint;
  }

  /** The refused object; null if the constraint was checked only at the end of the save. */
  public @Nullable DataObject object() {
    return object;
  }

  /** The SQLSTATE, which is the general 23000 where the driver gives none. */
  @Override
  public String sqlState() {
    return getCause() instanceof SQLException cause && cause.getSQLState() != null
        ? cause.getSQLState()
        : "23000";
  }
}
