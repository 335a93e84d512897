package io.reldas.pdo;

import static io.reldas.pdo.PdoAssertions.assertState;
import static io.reldas.pdo.PdoAssertions.open;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class ConnectTest {
  @AfterEach
  void forgetAlias() {
    System.clearProperty("pdo.dsn.shop");
  }

  @DatabaseTest({
    Engine.H2,
    Engine.SQLITE,
    Engine.POSTGRESQL,
    Engine.MARIADB,
    Engine.MYSQL,
    Engine.FIREBIRD
  })
  void everyWayLeadsToTheSameDatabaseAndDriver(TestDatabase db, @TempDir Path folder)
      throws IOException {
    db.execute("CREATE TABLE t (id INT)", "INSERT INTO t VALUES (7)");
    Path file =
        Files.writeString(
            folder.resolve("my dsn"), db.dsn() + "\r\nignored", StandardCharsets.UTF_16);
    System.setProperty("pdo.dsn.shop", db.dsn());
    for (String dsn :
        List.of(
            db.url(), "shop", "odbc:shop", "odbc:DSN=shop", "uri:" + file.toUri(), "uri:" + file)) {
      try (Pdo pdo = Pdo.connect(dsn, db.user(), db.password())) {
        assertThat(pdo.query("SELECT id FROM t").fetchColumn()).contains(7L);
        assertThat(pdo.getAttribute(Attribute.DRIVER_NAME)).contains(db.dsn().split(":")[0]);
        assertThat(pdo.getAttribute(Attribute.SERVER_VERSION).orElseThrow())
            .containsPattern("\\d\\.\\d");
        assertThat(pdo.getAttribute(Attribute.CONNECTION_STATUS)).contains("OK");
      }
    }
  }

  @Test
  void uriReadsOnlySmallLocalFiles(@TempDir Path folder) throws IOException {
    for (String remote :
        List.of(
            "http://dsn.invalid/a",
            "file://dsn.invalid/a",
            "jar:file:/a!/b",
            "//dsn.invalid/a",
            "file:////dsn.invalid/a")) {
      assertState("IM002", () -> DsnSources.resolve("uri:" + remote))
          .hasMessageContaining("local files only");
    }
    assertState("IM002", () -> Pdo.connect("uri:" + folder.resolve("absent")))
        .hasMessageContaining("absent");
    Path huge = Files.writeString(folder.resolve("huge"), "x".repeat(100_000));
    assertState("IM002", () -> Pdo.connect("uri:" + huge)).hasMessageContaining("65536");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aFilesNameIsNotReadAsSettings(@TempDir Path folder) {
    Path file = folder.resolve("a b?foreign_keys=on#%41.db");
    try (Pdo pdo = Pdo.connect("sqlite:" + file)) {
      pdo.exec("CREATE TABLE t (id)");
      assertThat(pdo.query("PRAGMA foreign_keys").fetchColumn()).contains(0L);
    }
    assertThat(file).exists();
  }

  @Test
  void noPasswordReachesAFailure() {
    for (String dsn :
        List.of(
            "jdbc:h2:relative;PASSWORD=hunter2",
            "jdbc:nothing:password=hunter2",
            "password=hunter2",
            "password=hunter2;x:y",
            "pgsql:password=a hunter2=b",
            "pgsql:password='hunter2",
            "mysql:password=a;hunter2")) {
      assertThatThrownBy(() -> Pdo.connect(dsn))
          .isInstanceOfSatisfying(
              PdoException.class,
              e -> {
                StringWriter trace = new StringWriter();
                e.printStackTrace(new java.io.PrintWriter(trace));
                assertThat(trace.toString()).doesNotContain("hunter2");
              });
    }
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void autoCommitOffIsHonouredOrRefused(TestDatabase db) {
    assertState("IM001", () -> open(db, Options.of(Attribute.AUTOCOMMIT, false)));
  }

  @DatabaseTest({Engine.MARIADB, Engine.MYSQL})
  void localFilesAreLoadedOnlyOnRequest(TestDatabase db, @TempDir Path folder) throws IOException {
    db.execute("CREATE TABLE t (id INT)");
    String load =
        "LOAD DATA LOCAL INFILE '"
            + Files.writeString(folder.resolve("ids"), "1\n2\n").toString().replace('\\', '/')
            + "' INTO TABLE t";
    try (Pdo closed = open(db);
        Pdo allowed = open(db, Options.of(Mysql.LOCAL_INFILE, true));
        Pdo compressed = open(db, Options.of(Mysql.COMPRESS, true))) {
      assertThatThrownBy(() -> closed.exec(load)).isInstanceOf(PdoException.class);
      allowed.exec(load);
      assertState(
          "IM001", () -> open(db, Options.of(Mysql.COMPRESS, true).with(Mysql.LOCAL_INFILE, true)));
      assertThat(compressed.query("SHOW STATUS LIKE 'Compression'").fetchColumn(1)).contains("ON");
    }
    assertThat(db.count("t")).isEqualTo(2);
  }

  static final class OnlyH2 {
    public static void main(String[] args) {
      try (Pdo pdo = Pdo.connect("h2:mem:")) {
        System.out.println(
            "answer " + pdo.transaction(in -> in.query("SELECT 42").fetchColumn().orElseThrow()));
      }
      for (String dsn : List.of("pgsql:", "mysql:", "sqlite::memory:", "h2:mem:")) {
        try {
          Pdo.connect(dsn, null, null, Options.of(Attribute.PERSISTENT, true));
        } catch (PdoException e) {
          System.out.println(e.getMessage());
        }
      }
      Pdo.closePersistentConnections();
    }
  }

  @Test
  void worksWithoutTheOptionalLibrariesAndNamesWhatIsMissing() throws Exception {
    ChildJvm run =
        ChildJvm.run(
            entry -> entry.endsWith("classes") || entry.matches(".*(slf4j-api|h2)-[^/\\\\]*jar"),
            List.of(OnlyH2.class.getName()));
    assertThat(run.output())
        .contains(
            "answer 42",
            "org.postgresql:postgresql",
            "org.mariadb.jdbc:mariadb-java-client",
            "org.xerial:sqlite-jdbc",
            "com.zaxxer:HikariCP");
    assertThat(run.exitCode()).isZero();
  }
}
