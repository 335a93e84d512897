package io.reldas.graph.internal.store;

import io.reldas.graph.internal.ChangeSet;
import io.reldas.graph.internal.ChildList;
import io.reldas.graph.internal.Model;
import io.reldas.graph.internal.Node;
import io.reldas.graph.internal.NodeType;
import io.reldas.graph.internal.Outcome;
import io.reldas.graph.internal.RowChange;
import io.reldas.graph.internal.value.Values;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The id of a save, and the bytes that record its outcome in the database. */
public final class Receipts {
  private Receipts() {}

  /** Names a save: the same, in any JVM, for copies of one stored graph that were edited alike. */
  public static UUID id(ChangeSet changes) {
    List<RowChange> rows = changes.rows;
    Map<Node, Integer> positions = new IdentityHashMap<>();
    for (int i = 0; i < rows.size(); i++) {
      if (rows.get(i).before() == null) {
        positions.put(rows.get(i).node(), i + 1);
      }
    }
    Output out = new Output(Frame.RECEIPT, 256);
    ValueEncoder values =
        new ValueEncoder(out, rows.size(), node -> positions.getOrDefault(node, 0));
    out.uuid(changes.graph.lineage());
    out.unsigned(rows.size());
    for (RowChange row : rows) {
      out.unsigned(row.node().type().index);
      values.writeRow(row.before(), null);
      values.writeRow(row.after(), row.before());
      // The hidden keys name the container, so the list adds only which of its properties it is.
      ChildList list = row.list();
      out.unsigned(list == null ? 0 : list.owner.type().index + 1L);
      out.unsigned(list == null ? 0 : list.feature.getIndex());
    }
    ByteBuffer hash = ByteBuffer.wrap(sha256().digest(out.finish()));
    return new UUID(hash.getLong(), hash.getLong());
  }

  /**
   * An outcome as versioned, checksummed bytes. The format has no list of deleted rows, so each is
   * written twice in a row among the changed rows, where nothing else repeats. Older releases read
   * that as a row with no change.
   */
  public static byte[] encode(Outcome outcome) {
    Output out = new Output(Frame.RECEIPT, 256);
    ValueEncoder values =
        new ValueEncoder(
            out,
            outcome.stored.length,
            node -> {
              throw new IllegalArgumentException("An outcome holds the pending key of " + node);
            });
    out.unsigned(outcome.stored.length);
    for (@Nullable Object[] row : outcome.stored) {
      out.unsigned(row == null ? 0 : row.length);
      if (row != null) {
        out.weigh(row.length);
        values.write(row);
      }
    }
    List<Outcome.OtherRow> others = new ArrayList<>(outcome.others);
    outcome.gone.forEach(row -> others.addAll(List.of(row, row)));
    out.unsigned(others.size());
    for (Outcome.OtherRow other : others) {
      out.unsigned(other.type().index);
      values.writeRow(Arrays.copyOf(other.slots(), other.type().width), null);
    }
    return out.finish();
  }

  /**
   * The outcome of a save of a graph of this model.
   *
   * @throws DasException if the bytes are damaged, or of a newer format
   */
  public static Outcome decode(Model model, byte[] bytes) {
    Input in = new Input(Frame.RECEIPT, bytes);
    ValueDecoder values = new ValueDecoder(in, List.of());
    Outcome outcome = new Outcome(in.count());
    for (int i = 0; i < outcome.stored.length; i++) {
      int width = in.below(Frame.MAX_LENGTH);
      if (width > 0) {
        in.weigh(width);
        @Nullable Object[] row = new Object[width];
        values.read(row, false);
        outcome.stored[i] = row;
      }
    }
    for (int left = in.count(); left > 0; left--) {
      NodeType type = model.types.get(in.below(model.types.size()));
      @Nullable Object[] row = values.readRow(type.width, null);
      if (row == null) {
        throw in.invalid("a row has no values");
      }
      int last = outcome.others.size() - 1;
      if (last >= 0 && isSameRow(outcome.others.get(last), type, row)) {
        outcome.gone.add(outcome.others.remove(last));
      } else {
        outcome.others.add(new Outcome.OtherRow(type, row));
      }
    }
    in.finish();
    return outcome;
  }

  private static boolean isSameRow(Outcome.OtherRow other, NodeType type, @Nullable Object[] row) {
    return other.type() == type && Values.same(Arrays.asList(other.slots()), Arrays.asList(row));
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java platform has SHA-256", e);
    }
  }
}
