package io.reldas.pdo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;

/** A user's first login with MySQL 8's default authentication sends the password itself. */
class MysqlLoginTest {
  @DatabaseTest(Engine.MYSQL)
  void thePasswordGoesOnlyOverTlsOrToAKnownKey(TestDatabase db, @TempDir Path folder)
      throws IOException {
    String status = db.rows("SHOW STATUS LIKE 'Caching_sha2_password_rsa_public_key'").get(0);
    Path key =
        Files.writeString(folder.resolve("key.pem"), status.substring(status.indexOf('|') + 1));
    for (String way : List.of("server_public_key=" + key, "sslmode=require")) {
      db.execute("CREATE USER " + db.name() + " IDENTIFIED BY 'secret'");
      try {
        db.execute("GRANT SELECT ON " + db.name() + ".* TO " + db.name());
        assertThatThrownBy(() -> logIn(db, ""))
            .hasMessageContainingAll("server_public_key", "sslmode");
        assertThatThrownBy(() -> logIn(db, ";sslmode=verify-full"))
            .isInstanceOf(PdoException.class);
        assertThat(logIn(db, ";" + way).isEmpty())
            .as("in the clear")
            .isEqualTo(way.startsWith("server"));
      } finally {
        db.execute("DROP USER " + db.name());
      }
    }
  }

  /** The connection's cipher. */
  private static String logIn(TestDatabase db, String keys) {
    URI server = URI.create(db.url().substring("jdbc:".length()));
    try (Pdo pdo =
        Pdo.connect(
            "mysql:host=" + server.getAuthority() + ";dbname=" + db.name() + keys,
            db.name(),
            "secret")) {
      return pdo.query("SHOW STATUS LIKE 'Ssl_cipher'").fetchColumn(1).orElse("").toString();
    }
  }
}
