package io.reldas.pdo;

import static io.reldas.pdo.PdoAssertions.assertState;
import static io.reldas.pdo.PdoAssertions.open;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

class PgsqlTest {
  private Pdo pdo;
  private Pgsql pgsql;

  @BeforeEach
  void connect(TestDatabase db) {
    db.execute("CREATE TABLE t (id INT, body TEXT)");
    pdo = open(db);
    pgsql = Pgsql.of(pdo);
  }

  @AfterEach
  void close() {
    pdo.close();
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void copiesFilesHoweverTheyWereSaved(TestDatabase db, @TempDir Path folder) throws IOException {
    Path file = folder.resolve("rows.tsv");
    String body = "é" + "😀".repeat(70_000);
    for (Charset charset :
        List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)) {
      db.execute("DELETE FROM t");
      Files.writeString(file, "\uFEFF1\t" + body + "\r\n2\t\\N\r\n", charset);
      pgsql.copyFromFile("t", file, CopyFormat.DEFAULT);
      assertThat(db.rows("SELECT * FROM t")).containsExactly("1|" + body, "2|null");
    }
    pgsql.copyToFile(db.name() + ".\"t\"", file, new CopyFormat('\'', "-", List.of("body", "id")));
    assertThat(Files.readAllLines(file)).containsExactly(body + "'1", "-'2");
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void aFailedCopyLosesNothing(TestDatabase db, @TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("rows.tsv"),
            "1\ta\n".repeat(50_000) + "2\té\n",
            StandardCharsets.ISO_8859_1);
    long size = Files.size(file);
    assertState("HY000", () -> pgsql.copyFromFile("t", file, CopyFormat.DEFAULT))
        .hasMessageContaining("neither UTF-8 nor UTF-16");
    assertState(
        "22P02", () -> pgsql.copyFromArray("t", List.of("1\ta", "x\tb"), CopyFormat.DEFAULT));
    assertState("42P01", () -> pgsql.copyToFile("nowhere", file, CopyFormat.DEFAULT));
    assertThatThrownBy(() -> pgsql.copyToArray("t TO STDOUT; DROP TABLE t; --", CopyFormat.DEFAULT))
        .isInstanceOf(IllegalArgumentException.class);
    assertThat(file).hasSize(size);
    assertThat(folder.toFile().list()).hasSize(1);
    assertThat(db.count("t")).isZero();
    assertThat(pgsql.copyToArray("t", CopyFormat.DEFAULT)).isEmpty();
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void givesNotificationsOneByOne(TestDatabase db) {
    pdo.exec("LISTEN " + db.name());
    assertThat(pgsql.getNotify(Duration.ZERO)).isEmpty();
    db.execute("NOTIFY " + db.name() + ", 'one'; NOTIFY " + db.name());
    int sender = Integer.parseInt(db.rows("SELECT pg_backend_pid()").get(0));
    assertThat(pgsql.getNotify(Duration.ofSeconds(10)))
        .contains(new Pgsql.Notification(db.name(), sender, "one"));
    assertThat(Pgsql.of(pdo).getNotify(Duration.ofSeconds(10)))
        .contains(new Pgsql.Notification(db.name(), sender, ""));
    assertThat(pdo.query("SELECT pg_backend_pid()").fetchColumn()).contains((long) pgsql.getPid());
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void keepsLargeObjects(TestDatabase db) throws IOException {
    assertState("25000", pgsql::lobCreate);
    pdo.beginTransaction();
    long oid = pgsql.lobCreate();
    try (OutputStream out = pgsql.lobWrite(oid).orElseThrow()) {
      out.write(new byte[] {1, 2, 3});
    }
    pdo.commit();
    assertThat(db.rows("SELECT lo_get(" + oid + ")")).containsExactly("\\x010203");
    pdo.beginTransaction();
    assertThat(pgsql.lobRead(oid).orElseThrow().readAllBytes()).containsExactly(1, 2, 3);
    Row row = pdo.query("SELECT " + oid + "::oid").fetch(FetchMode.LAZY).orElseThrow();
    assertThat(row.get(0, InputStream.class).readAllBytes()).containsExactly(1, 2, 3);
    pgsql.lobUnlink(oid);
    pdo.commit();
    assertThat(db.count("pg_largeobject_metadata WHERE oid = " + oid)).isZero();
    assertState("IM001", () -> Sqlite.of(pdo));
  }
}
