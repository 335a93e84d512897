package io.reldas.scenarios;

import io.reldas.core.RelationalDas;
import io.reldas.graph.DataObject;
import io.reldas.metadata.Metadata;
import io.reldas.pdo.Pdo;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.util.Map;

/**
 * A graph kept in a web session between two requests. A servlet would call {@code
 * session.setAttribute("contact", root)}; here the session's store is a byte array.
 */
final class Contacts {
  private static final String MODEL =
      """
      root: contact
      tables:
        - {name: contact, columns: [shortname, fullname], PK: shortname}
        - name: address
          columns: [street, city, resident]
          PK: street
          FK: {from: resident, to: contact}
      containment:
        - {parent: contact, child: address}
      """;

  private Contacts() {}

  static void editAcrossRequests(Stage stage) {
    try (Pdo pdo = stage.connect()) {
      Company.script("contacts").forEach(pdo::exec);
      pdo.exec("insert into contact values ('sue', 'Sue of Shoes')");
      pdo.exec("insert into address values ('1 Cobbler Lane', 'Leeds', 'sue')");
    }
    byte[] session = showForm(stage, "sue");
    confirm(stage, session, "Susan of Footwear", "York");
  }

  /** The first request. Every column name is unique in the model, so no specifier is needed. */
  private static byte[] showForm(Stage stage, String shortname) {
    DataObject root;
    try (Pdo pdo = stage.connect()) {
      root =
          new RelationalDas(Metadata.parse(MODEL))
              .executePreparedQuery(
                  pdo,
                  """
                  select shortname, fullname, street, city
                  from contact join address on resident = shortname
                  where shortname = :who\
                  """,
                  Map.of("who", shortname));
    }
    stage.say(
        "Editing "
            + root.get("contact.0/fullname")
            + " in "
            + root.get("contact.0/address.0/city"));
    return serialize(root);
  }

  /** The second request, perhaps on another machine. No lock was held in between. */
  private static void confirm(Stage stage, byte[] session, String fullname, String city) {
    DataObject root = deserialize(session);
    root.set("contact.0/fullname", fullname);
    root.set("contact.0/address.0/city", city);
    try (Pdo pdo = stage.connect()) {
      stage.say("Saved: " + new RelationalDas(Metadata.parse(MODEL)).applyChanges(pdo, root));
    }
  }

  static byte[] serialize(DataObject root) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(root);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  static DataObject deserialize(byte[] bytes) {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return (DataObject) in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException("The session cannot be read", e);
    }
  }
}
