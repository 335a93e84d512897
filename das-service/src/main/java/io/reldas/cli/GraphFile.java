package io.reldas.cli;

import io.reldas.DasException;
import io.reldas.graph.DataGraph;
import io.reldas.metadata.TextInput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A graph file that has been locked, read and shown to be rewritable. */
final class GraphFile implements AutoCloseable {
  final GraphFormat.Parts parts;
  final DataGraph graph;
  final SaveMarker marker;

  private final Path name;
  private final Path file;
  private final String text;

  private GraphFile(Path name, Path file, SaveMarker marker, boolean receipts) throws IOException {
    this.name = name;
    this.file = file;
    this.marker = marker;
    this.text = text(name);
    this.parts = GraphFormat.split(text, name.toString());
    this.graph = GraphFormat.restore(parts, name.toString());
    marker.requireSettled(parts, receipts);
    // A rehearsal, which finds a full disk while nothing has been saved.
    Replacement.stage(file, text).discard();
  }

  /** Reads a graph without locking its file. */
  static DataGraph read(Path name) {
    return GraphFormat.restore(GraphFormat.split(text(name), name.toString()), name.toString());
  }

  /** Opens a file, through a link if it is one. */
  static GraphFile openToRewrite(Path name, boolean receipts) {
    if (!Files.exists(name)) {
      throw CommandFailure.badInput("Cannot read " + name + ": there is no such file");
    }
    try {
      if (!Files.isRegularFile(name)) {
        throw new IOException("it is not a regular file");
      }
      Path file = name.toRealPath();
      Replacement.requireWritable(file);
      SaveMarker marker = SaveMarker.lock(file);
      try {
        return new GraphFile(name, file, marker, receipts);
      } catch (IOException | RuntimeException | Error e) {
        marker.close();
        throw e;
      }
    } catch (IOException e) {
      throw new CommandFailure(
          ExitCode.BAD_INPUT,
          "Nothing was done, because "
              + name
              + " could not be rewritten afterwards: "
              + Failures.reason(e),
          e);
    }
  }

  /**
   * Replaces the file with the graph as it is now, unless someone has edited it since it was read.
   *
   * @param keepAside whether the new text is worth leaving beside a file that cannot be replaced
   * @throws IOException saying why not, and where the new text is if it was left
   */
  void rewrite(boolean keepAside) throws IOException {
    String next = GraphFormat.write(graph);
    if (!next.equals(text)) {
      Replacement replacement = Replacement.stage(file, next);
      try {
        if (!text(file).equals(text)) {
          throw new IOException("it was changed meanwhile");
        }
        replacement.install();
      } catch (IOException | DasException e) {
        if (!keepAside) {
          replacement.discard();
        }
        throw new IOException(
            Failures.reason(e) + (keepAside ? ". Its replacement is " + replacement.staged() : ""),
            e);
      }
    }
    marker.settle();
  }

  @Override
  public void close() {
    marker.close();
  }

  @Override
  public String toString() {
    return name.toString();
  }

  private static String text(Path file) {
    return TextInput.read(file, GraphFormat.MAX_BYTES);
  }
}
