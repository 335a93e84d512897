package io.reldas.metadata.internal.catalog;

import io.reldas.metadata.internal.catalog.TableFacts.Action;
import io.reldas.metadata.internal.catalog.TableFacts.Deferral;
import io.reldas.metadata.internal.catalog.TableFacts.ForeignKeyFacts;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One column of a foreign key, with what holds for the whole key. */
record KeyPart(
    String name,
    String column,
    TableName target,
    String targetColumn,
    Action onUpdate,
    Action onDelete) {

  static ForeignKeyFacts join(List<KeyPart> parts, Deferral deferral, boolean enforced) {
    KeyPart first = parts.get(0);
    return new ForeignKeyFacts(
        first.name,
        parts.stream().map(KeyPart::column).toList(),
        first.target,
        parts.stream().map(KeyPart::targetColumn).toList(),
        first.onUpdate,
        first.onDelete,
        deferral,
        enforced);
  }

  /** The action that SQL spells as, say, {@code SET NULL}. */
  static Action action(@Nullable String words) {
    return words == null ? Action.NO_ACTION : Action.valueOf(words.replace(' ', '_'));
  }
}
