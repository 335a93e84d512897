package io.reldas.core.internal.read;

import io.reldas.core.internal.engine.Origin;
import io.reldas.core.internal.mapping.Spelling;
import io.reldas.core.internal.session.Session;
import io.reldas.core.internal.sql.Field;
import io.reldas.core.internal.sql.TableRef;
import io.reldas.graph.internal.Model;
import io.reldas.graph.internal.NodeType;
import io.reldas.metadata.internal.catalog.TableFacts;
import io.reldas.metadata.internal.catalog.TableFacts.ColumnFacts;
import io.reldas.metadata.internal.catalog.TableName;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells which type of a model stands for which table. Names alone do not: schemas share them. */
record ModelTables(Session session, Model model) {
  /** The facts of a type's table, or null if the database lacks it. */
  @Nullable TableFacts facts(NodeType type) {
    return session
        .describeForQuery(new TableName(type.table().schema(), type.table().name()))
        .orElse(null);
  }

  /** The facts of a type's column, or null if the database lacks it. */
  @Nullable ColumnFacts facts(NodeType type, int slot) {
    TableFacts table = facts(type);
    return table == null
        ? null
        : Spelling.find(table.columns(), ColumnFacts::name, type.column(slot).name());
  }

  /** The type for a table that a query mentions, or null. */
  @Nullable NodeType typeOf(TableRef table) {
    List<NodeType> types = typesOf(table.facts.identity(), table.facts.name().name());
    // A model can have one table twice: by its schema, and as the one that the connection finds.
    return types.stream()
        .filter(type -> types.size() == 1 || (type.table().schema() != null) == table.qualified)
        .findFirst()
        .orElse(null);
  }

  /** The types for a table that the driver names. Without a schema, any of that name may be it. */
  List<NodeType> typesOf(Origin origin) {
    return origin.schema().isEmpty()
        ? Spelling.all(model.types, type -> type.table().name(), origin.table())
        : typesOf(new TableName(origin.schema(), origin.table()));
  }

  /** The types for a table that is given with its schema. */
  List<NodeType> typesOf(TableName identity) {
    return typesOf(identity, identity.name());
  }

  /** The same for a table that was reached by some name, which differs if it is a synonym. */
  private List<NodeType> typesOf(TableName identity, String reachedAs) {
    return model.types.stream()
        .filter(
            type ->
                Stream.of(identity.name(), reachedAs)
                    .anyMatch(type.table().name()::equalsIgnoreCase))
        .filter(
            type ->
                Stream.ofNullable(facts(type)).anyMatch(facts -> facts.identity().equals(identity)))
        .toList();
  }

  /** The slot for a column of a type's table, or -1 if the model lacks the column. */
  int slotOf(NodeType type, Field field) {
    for (int slot = 0; slot < type.width; slot++) {
      if (field.column().equalsIgnoreCase(type.column(slot).name())
          && field.equals(fieldOf(field.table(), type, slot))) {
        return slot;
      }
    }
    return -1;
  }

  /** A slot's column in one mention of its table; null if the table lacks the column. */
  static @Nullable Field fieldOf(TableRef table, NodeType type, int slot) {
    ColumnFacts column =
        Spelling.find(table.facts.columns(), ColumnFacts::name, type.column(slot).name());
    return column == null ? null : new Field(table, column.name());
  }

  /** Whether a slot is a read-only column that only queries have. */
  boolean isComputed(NodeType type, int slot) {
    return type.column(slot).readOnly() && facts(type, slot) == null;
  }
}
