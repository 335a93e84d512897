package io.reldas.core.internal.sql;

import io.reldas.metadata.internal.catalog.TableFacts;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the reader needs to know of a database. */
public interface Tables {
  /** The table or view that a name leads to on the connection, if there is one. */
  Optional<TableFacts> describe(@Nullable String schema, String name);

  /** A name without quotes, in the letter case that the engine gives it. */
  String fold(String name);

  /** Whether {@code *} lists the right side of a RIGHT JOIN with USING before the left. */
  boolean listsRightSideFirst();
}
