package io.reldas.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.UUID;

/** A file's next contents, complete and on disk beside it, ready to take its place in one step. */
record Replacement(Path file, Path staged) {
  /** Writes UTF-8, with the permissions and, where allowed, the owners that the file has. */
  static Replacement stage(Path file, String text) throws IOException {
    Path staged =
        file.resolveSibling("das-" + UUID.randomUUID().toString().substring(0, 8) + ".new");
    Replacement replacement = new Replacement(file, staged);
    FileChannel out =
        FileChannel.open(staged, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    try (out) {
      replacement.copyAccess();
      ByteBuffer bytes = ByteBuffer.wrap(text.getBytes(UTF_8));
      while (bytes.hasRemaining()) {
        out.write(bytes);
      }
      out.force(true);
    } catch (IOException e) {
      replacement.discard();
      throw e;
    }
    return replacement;
  }

  /** The write bits are read too, as root may write anything and a rename ignores them. */
  static void requireWritable(Path file) throws IOException {
    PosixFileAttributeView view = Files.getFileAttributeView(file, PosixFileAttributeView.class);
    boolean marked =
        view != null
            && !PosixFilePermissions.toString(view.readAttributes().permissions()).contains("w");
    if (marked || !Files.isWritable(file)) {
      throw new IOException("it is read-only");
    }
  }

  void install() throws IOException {
    Files.move(staged, file, StandardCopyOption.ATOMIC_MOVE);
  }

  void discard() throws IOException {
    Files.deleteIfExists(staged);
  }

  private void copyAccess() throws IOException {
    PosixFileAttributeView view = Files.getFileAttributeView(staged, PosixFileAttributeView.class);
    if (view == null || !Files.isRegularFile(file)) {
      return;
    }
    PosixFileAttributes old = Files.readAttributes(file, PosixFileAttributes.class);
    view.setPermissions(old.permissions());
    try {
      view.setGroup(old.group());
      view.setOwner(old.owner());
    } catch (IOException expected) {
      // Only root may give a file away.
    }
  }
}
