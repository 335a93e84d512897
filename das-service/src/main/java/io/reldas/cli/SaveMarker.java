package io.reldas.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Properties;

/**
 * The file FILE.saving, locked while a command works on FILE.
 *
 * <p>Guards stop an update or a delete from being repeated, but nothing stops an insert. So a save
 * that inserts is noted here before it is sent, and the note is removed once FILE tells the truth
 * again. A note that outlives its command, however that ended, stops the next one. It names the
 * originals that it is about, so a newly queried FILE is not held up.
 */
final class SaveMarker implements AutoCloseable {
  private static final int LONGEST_NOTE = 4096;

  private final Path path;
  private final FileChannel channel;
  private final Properties earlier = new Properties();
  private boolean keep;

  private SaveMarker(Path path, FileChannel channel) {
    this.path = path;
    this.channel = channel;
  }

  static SaveMarker lock(Path file) throws IOException {
    Path path = file.resolveSibling(file.getFileName() + ".saving");
    FileChannel channel =
        FileChannel.open(
            path,
            StandardOpenOption.CREATE,
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            LinkOption.NOFOLLOW_LINKS);
    try {
      // A holder deletes the marker before unlocking it, so one that has gone was just in use.
      if (!tryLock(channel) || !Files.exists(path)) {
        throw new CommandFailure(
            ExitCode.BUSY,
            "Another das is working on " + file + "; try again when it has finished");
      }
      SaveMarker marker = new SaveMarker(path, channel);
      marker.readNote();
      return marker;
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  /** Refuses a graph that an earlier command may have saved, unless a receipt can tell. */
  void requireSettled(GraphFormat.Parts parts, boolean receipts) {
    if (!keep || !digest(parts.originals()).equals(earlier.getProperty("originals"))) {
      keep = false;
      return;
    }
    boolean receiptTells =
        Boolean.parseBoolean(earlier.getProperty("receipts"))
            && digest(parts.data()).equals(earlier.getProperty("data"));
    if (!receiptTells || !receipts) {
      throw new CommandFailure(
          ExitCode.OUTCOME_UNKNOWN,
          "An earlier save of this file may have been stored, and repeating it would insert its new"
              + " rows twice. "
              + (receiptTells ? "Run the command with --receipts to find out." : advice()));
    }
  }

  /** Whether a note of an earlier command still stands. */
  boolean isUnsettled() {
    return keep;
  }

  String advice() {
    return "Look in the database: if the new rows are there, run 'das query' again; if not, delete "
        + path
        + " and apply again.";
  }

  void note(GraphFormat.Parts parts, boolean receipts) throws IOException {
    String note =
        "# das began to save the graph file beside this one, and does not know how it ended.\n"
            + ("originals=" + digest(parts.originals()) + "\n")
            + ("data=" + digest(parts.data()) + "\n")
            + ("receipts=" + receipts + "\n");
    ByteBuffer bytes = ByteBuffer.wrap(note.getBytes(UTF_8));
    while (bytes.hasRemaining()) {
      channel.write(bytes, bytes.position());
    }
    channel.truncate(bytes.limit()).force(true);
    keep = true;
  }

  /** The graph file and the database agree on what has been saved. */
  void settle() {
    keep = false;
  }

  @Override
  public void close() {
    try (channel) {
      if (!keep) {
        channel.truncate(0);
        Files.deleteIfExists(path);
      }
    } catch (IOException expected) {
      // The outcome has been decided and must be reported; an empty marker stops nothing.
    }
  }

  private void readNote() throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(LONGEST_NOTE);
    channel.read(bytes, 0);
    String note = UTF_8.decode(bytes.flip()).toString();
    keep = note.startsWith("# das ");
    if (keep) {
      earlier.load(new StringReader(note));
    } else if (!note.isEmpty()) {
      throw new IOException(path + " is in the way");
    }
  }

  private static boolean tryLock(FileChannel channel) throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }

  private static String digest(String text) {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JVM has SHA-256", e);
    }
  }
}
