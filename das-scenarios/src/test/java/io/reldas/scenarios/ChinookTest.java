package io.reldas.scenarios;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.core.Conflict;
import io.reldas.core.ConflictException;
import io.reldas.core.RelationalDas;
import io.reldas.graph.DataObject;
import io.reldas.metadata.Metadata;
import io.reldas.testing.Chinook;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.condition.EnabledIf;

/** A save on real data, judged by comparing every row of every table before and after. */
@EnabledIf("io.reldas.testing.Chinook#isAvailable")
class ChinookTest {
  private static final List<String> TABLES =
      List.of(
          "album",
          "artist",
          "customer",
          "employee",
          "genre",
          "invoice",
          "invoice_line",
          "media_type",
          "playlist",
          "playlist_track",
          "track");

  @DatabaseTest(Engine.POSTGRESQL)
  void aSaveLeavesExactlyItsDifferencesOrNone(TestDatabase database) {
    Chinook.load(database);
    Metadata metadata =
        Metadata.introspect(
            database.connection(), "customer", "customer>invoice", "invoice>invoice_line");
    DataObject loaded =
        new RelationalDas(metadata)
            .executeQuery(
                database.dataSource(),
                "select c.*, i.*, l.* from customer c join invoice i on i.customer_id ="
                    + " c.customer_id join invoice_line l on l.invoice_id = i.invoice_id");
    List<DataObject> invoices = children(loaded.getList("customer"), "invoice");
    assertThat(loaded.getList("customer")).hasSize(59);
    assertThat(invoices).hasSize(412);
    assertThat(children(invoices, "invoice_line")).hasSize(2240);

    DataObject edited = Contacts.deserialize(Contacts.serialize(loaded));
    edit(edited);
    DataObject root = Contacts.deserialize(Contacts.serialize(edited));
    RelationalDas another = new RelationalDas(metadata);

    database.execute("update invoice_line set quantity = 9 where invoice_line_id = 2");
    Set<String> contested = everyRow(database);
    assertThatThrownBy(() -> another.applyChanges(database.dataSource(), root))
        .isInstanceOfSatisfying(
            ConflictException.class,
            e ->
                assertThat(e.conflicts())
                    .singleElement()
                    .extracting(Conflict::key)
                    .isEqualTo(Map.of("invoice_line_id", 2)));
    assertThat(everyRow(database)).isEqualTo(contested);

    database.execute("update invoice_line set quantity = 1 where invoice_line_id = 2");
    Set<String> before = everyRow(database);
    String customer =
        "customer " + database.rows("select * from customer where customer_id = 1").get(0);
    String invoice =
        "invoice " + database.rows("select * from invoice where invoice_id = 1").get(0);
    another.applyChanges(database.dataSource(), root);
    Set<String> after = everyRow(database);

    DataObject added = root.getDataObject("customer[customer_id=1]/invoice[billing_city='Tromsø']");
    int key = added.getInt("invoice_id");
    assertThat(without(before, after))
        .containsExactlyInAnyOrder(
            customer,
            invoice,
            "invoice_line 1|1|2|0.99|1",
            "invoice_line 2|1|4|0.99|1",
            "invoice_line 3|2|6|0.99|1");
    assertThat(without(after, before))
        .containsExactlyInAnyOrder(
            customer.replace("|Gonçalves|", "|O'Brien-Gonçalves|"),
            "invoice " + key + "|1|2026-01-31 09:30:00|null|Tromsø|null|null|null|4.97",
            "invoice_line "
                + added.getInt("invoice_line.0/invoice_line_id")
                + "|"
                + key
                + "|5|0.99|1",
            "invoice_line "
                + added.getInt("invoice_line.1/invoice_line_id")
                + "|"
                + key
                + "|7|1.99|2",
            "invoice_line 3|3|6|0.99|1");
    assertThat(root.getChangeSummary().isEmpty()).isTrue();
  }

  private static void edit(DataObject root) {
    DataObject customer = root.getDataObject("customer[customer_id=1]");
    customer.set("last_name", "O'Brien-Gonçalves");

    DataObject invoice = customer.createDataObject("invoice");
    invoice.set("invoice_date", "2026-01-31 09:30:00");
    invoice.set("billing_city", "Tromsø");
    invoice.set("total", new BigDecimal("4.97"));
    addLine(invoice, 5, "0.99", 1);
    addLine(invoice, 7, "1.99", 2);

    root.unset("customer[customer_id=2]/invoice[invoice_id=1]");

    root.getList("customer[customer_id=8]/invoice[invoice_id=3]/invoice_line")
        .add(
            root.getDataObject(
                "customer[customer_id=4]/invoice[invoice_id=2]/invoice_line[invoice_line_id=3]"));
  }

  private static void addLine(DataObject invoice, int track, String price, int quantity) {
    DataObject line = invoice.createDataObject("invoice_line");
    line.set("track_id", track);
    line.set("unit_price", price);
    line.set("quantity", quantity);
  }

  private static List<DataObject> children(List<DataObject> parents, String list) {
    return parents.stream().flatMap(parent -> parent.getList(list).stream()).toList();
  }

  private static Set<String> everyRow(TestDatabase database) {
    return TABLES.stream()
        .flatMap(
            table -> database.rows("select * from " + table).stream().map(row -> table + " " + row))
        .collect(Collectors.toSet());
  }

  private static List<String> without(Set<String> rows, Set<String> others) {
    return rows.stream().filter(row -> !others.contains(row)).toList();
  }
}
