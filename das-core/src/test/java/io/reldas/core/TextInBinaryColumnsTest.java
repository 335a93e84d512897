package io.reldas.core;

import static io.reldas.core.Bench.add;
import static io.reldas.testing.Engine.H2;
import static io.reldas.testing.Engine.MARIADB;
import static io.reldas.testing.Engine.POSTGRESQL;
import static io.reldas.testing.Engine.SQLITE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.DasException;
import io.reldas.graph.DataObject;
import io.reldas.graph.internal.Node;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.TestDatabase;
import java.util.HexFormat;
import org.junit.jupiter.api.BeforeEach;

/** A binary column that is declared a string holds UTF-8. */
class TextInBinaryColumnsTest {
  private static final String METADATA =
      """
      tables:
        - name: page
          columns: [{name: title, type: string}, {name: body, type: string}]
          PK: title
        - name: note
          columns: [id, page, about]
          PK: id
      """;

  private TestDatabase db;
  private Bench bench;

  @BeforeEach
  void createPages(TestDatabase database) {
    db = database;
    String name =
        db.engine() == POSTGRESQL ? "BYTEA" : db.engine() == SQLITE ? "BLOB" : "VARBINARY(40)";
    db.execute(
        "CREATE TABLE page (title %s PRIMARY KEY, body %s)"
            .formatted(name, db.engine() == POSTGRESQL ? "BYTEA" : "BLOB"),
        "CREATE TABLE note (id INT PRIMARY KEY, page %s, about %s)".formatted(name, name),
        "INSERT INTO page VALUES (%s, %s)".formatted(text("Main"), text("Grüße")),
        "INSERT INTO note VALUES (1, %s, NULL)".formatted(text("Main")));
    bench = Bench.of(db, METADATA + "    FK: [{from: page, to: page}, {from: about, to: page}]\n");
  }

  @DatabaseTest
  void textIsReadAndWritten() {
    DataObject root = bench.load("page");
    assertThat(root.get("page[title='Main']/body")).isEqualTo("Grüße");
    assertThat(root.get("page.0/body", byte[].class)).isEqualTo("Grüße".getBytes(UTF_8));
    assertThat(root.getDataObject("page.0")).hasToString("page(title='Main')");
    root.set("page.0/body", "Help");
    add(root, "page", "title", "Zoë", "body", "Help".getBytes(UTF_8));
    bench.save(Bench.restored(root));
    assertThat(db.count("page WHERE body = " + text("Help"))).isEqualTo(2);
    assertThat(db.count("page WHERE title = " + text("Zoë"))).isEqualTo(1);
  }

  @DatabaseTest
  void foreignKeysFollowTheirTarget() {
    DataObject root = bench.das.createRootDataObject();
    DataObject page = add(root, "page", "title", "Help");
    add(root, "note", "id", 2, "page", page, "about", "Main");
    bench.save(root);
    assertThat(root.getDataObject("note.0/page")).isSameAs(page);
    assertThat(
            db.count("note WHERE page = %s AND about = %s".formatted(text("Help"), text("Main"))))
        .isEqualTo(1);

    DataObject again = bench.load("page", "note");
    again.set("note.0/about", "Help");
    assertThat(again.getString("note.0/about/title")).isEqualTo("Help");
    bench.save(again);
    assertThat(db.count("note WHERE about = " + text("Help"))).isEqualTo(1);
  }

  @DatabaseTest
  void documentsAndConflictsShowText() {
    DataObject root = bench.load("page");
    String json = root.getDataGraph().toJson();
    assertThat(json).contains("Grüße");
    root.getDataGraph().update(json.replace("Grüße", "Help"));
    bench.save(root);
    assertThat(db.count("page WHERE body = " + text("Help"))).isEqualTo(1);

    db.execute("UPDATE page SET body = " + text("Theirs"));
    root.set("page.0/body", "Ours");
    assertThat(bench.conflicts(root).get(0).columns().get(0).theirs()).isEqualTo("Theirs");
  }

  @DatabaseTest
  void aConverterGetsText() {
    Bench shouting =
        bench.with(
            builder ->
                builder.converter(
                    "page.body",
                    new Converter<>(
                        String.class, String.class, s -> s + "!", s -> s.replace("!", ""))));
    DataObject root = shouting.load("page");
    assertThat(root.get("page.0/body")).isEqualTo("Grüße!");
    root.set("page.0/body", "Help!");
    shouting.save(root);
    assertThat(db.count("page WHERE body = " + text("Help"))).isEqualTo(1);
  }

  @DatabaseTest
  void otherBytesAreRefused() {
    DataObject root = bench.load("page");
    assertThatThrownBy(() -> root.set("page.0/body", new byte[] {-1}))
        .hasMessageContaining("UTF-8");
    DataObject fresh = bench.das.createRootDataObject();
    add(fresh, "page", "title", new byte[] {-1});
    assertThat(bench.fails(fresh, DasException.class)).hasMessageContaining("UTF-8");
    db.execute("UPDATE page SET body = " + bytes("ff"));
    assertThatThrownBy(() -> bench.load("page"))
        .isInstanceOf(DasException.class)
        .hasMessageContaining("page.body")
        .hasMessageContaining("UTF-8");
  }

  @DatabaseTest
  void aStoredGraphThatHoldsOtherBytesStillSaves() {
    DataObject root = bench.load("page");
    db.execute("UPDATE page SET body = " + bytes("ff"));
    ((Node) root.getDataObject("page.0")).load(1, new byte[] {-1});
    DataObject restored = Bench.restored(root);
    assertThatThrownBy(() -> restored.getString("page.0/body")).hasMessageContaining("UTF-8");
    restored.set("page.0/title", "Help");
    bench.save(restored);
    assertThat(db.count("page WHERE title = %s AND body = %s".formatted(text("Help"), bytes("ff"))))
        .isEqualTo(1);
  }

  @DatabaseTest({MARIADB, H2})
  void aKeyOfFixedLengthIsPadded() {
    db.execute("CREATE TABLE tag (code BINARY(4) PRIMARY KEY)");
    Bench tags =
        Bench.of(db, "tables: [{name: tag, columns: [{name: code, type: string}], PK: code}]");
    DataObject root = tags.das.createRootDataObject();
    DataObject tag = add(root, "tag", "code", "ab");
    tags.save(root);
    tag.set("code", "xyz");
    tags.save(root);
    assertThat(tag.get("code")).isEqualTo("xyz\0");
    assertThat(db.count("tag WHERE code = " + text("xyz\0"))).isEqualTo(1);
  }

  private String text(String text) {
    return bytes(HexFormat.of().formatHex(text.getBytes(UTF_8)));
  }

  private String bytes(String hex) {
    return db.engine() == POSTGRESQL ? "decode('" + hex + "', 'hex')" : "X'" + hex + "'";
  }
}
