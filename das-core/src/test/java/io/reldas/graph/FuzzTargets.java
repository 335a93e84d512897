package io.reldas.graph;

import static io.reldas.graph.Graphs.shop;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.reldas.DasException;
import io.reldas.graph.internal.ChangeSet;
import io.reldas.graph.internal.Graph;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32C;

/** Entry points for Jazzer, which {@link FuzzTest} also drives; docs/formats.md has the command. */
public final class FuzzTargets {
  private FuzzTargets() {}

  /** Restores bytes as given, and with their checksum repaired. */
  public static final class StoredForm {
    private StoredForm() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
      use(bytes);
      use(sealed(bytes));
    }

    /** Whether the bytes were accepted, in which case the graph has to work. */
    static boolean use(byte[] bytes) {
      DataGraph graph;
      try {
        graph = DataGraph.fromBytes(bytes);
      } catch (DasException refusal) {
        return false;
      }
      byte[] stored = graph.toBytes();
      if (!Arrays.equals(DataGraph.fromBytes(stored).toBytes(), stored)) {
        throw new AssertionError("The stored form is not stable");
      }
      graph
          .getChangeSummary()
          .getChangedDataObjects()
          .forEach(graph.getChangeSummary()::getOldValues);
      String document = graph.toJson();
      try {
        ChangeSet.of((Graph) graph);
        graph.update(document);
      } catch (DasException refusal) {
        requireNonNull(refusal.getMessage());
      }
      graph.undoChanges();
      DataGraph.fromBytes(graph.toBytes());
      return true;
    }
  }

  /** Parses a path and follows it. */
  public static final class PathSyntax {
    private static final DataObject START = shop().root.getDataObject("category.0");

    private PathSyntax() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
      follow(new String(bytes, UTF_8));
    }

    static boolean follow(String path) {
      try {
        START.get(path);
        return true;
      } catch (DasException refusal) {
        return false;
      }
    }
  }

  /** Updates a graph, which a refused document must leave as it was. */
  public static final class Document {
    private static final byte[] SHOP = shop().toBytes();

    private Document() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
      update(new String(bytes, UTF_8));
    }

    static boolean update(String json) {
      DataGraph graph = DataGraph.fromBytes(SHOP);
      try {
        graph.update(json);
        DataGraph.fromBytes(graph.toBytes());
        return true;
      } catch (DasException refusal) {
        if (!Arrays.equals(graph.toBytes(), SHOP)) {
          throw new AssertionError("A refused document changed the graph", refusal);
        }
        return false;
      }
    }
  }

  /** The bytes with their last four made the checksum of the rest. */
  static byte[] sealed(byte[] bytes) {
    byte[] sealed = bytes.clone();
    if (sealed.length >= 4) {
      CRC32C crc = new CRC32C();
      crc.update(sealed, 0, sealed.length - 4);
      ByteBuffer.wrap(sealed).putInt(sealed.length - 4, (int) crc.getValue());
    }
    return sealed;
  }
}
