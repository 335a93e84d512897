package io.reldas.metadata.internal.catalog;

import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One engine's catalog, asked by exact names. A null schema is wherever the connection looks. */
interface CatalogSource {
  List<String> schemas() throws SQLException;

  List<TableName> tables(@Nullable String schema) throws SQLException;

  Optional<TableFacts> read(@Nullable String schema, String table) throws SQLException;

  /** The texts that the engine keeps of a view's definition; none if this user may not see it. */
  List<String> viewTexts(TableName view) throws SQLException;

  List<String> referredColumns(TableName table) throws SQLException;
}
