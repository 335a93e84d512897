package io.reldas.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.DasException;
import io.reldas.core.ConflictException;
import io.reldas.core.RelationalDas;
import io.reldas.graph.DataObject;
import io.reldas.hibernate.HibernateMetadata;
import io.reldas.hibernate.HibernateSessions;
import io.reldas.metadata.Metadata;
import io.reldas.metadata.Table;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import jakarta.persistence.OptimisticLockException;
import jakarta.persistence.PersistenceException;
import java.util.List;
import javax.sql.DataSource;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;
import org.springframework.jdbc.datasource.DataSourceUtils;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.orm.jpa.SharedEntityManagerCreator;
import org.springframework.orm.jpa.vendor.HibernateJpaDialect;
import org.springframework.transaction.support.TransactionTemplate;

class HibernateTest {
  @DatabaseTest({Engine.H2, Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL})
  void savesInTheSessionsTransaction(TestDatabase db) {
    try (SessionFactory factory = factory(db.dataSource(), Entities.USUAL)) {
      HibernateMetadata derived = HibernateMetadata.of(factory);
      RelationalDas das = new RelationalDas(derived.metadata());

      assertThat(derived.warnings()).isEmpty();
      assertThat(derived.metadata().differencesFrom(db.connection())).isEmpty();
      DataObject root = newShop(das);
      root.createDataObject("shop.0/items").set("price", "1.50");
      try (Session session = factory.openSession()) {
        assertThatThrownBy(() -> HibernateSessions.applyChanges(das, session, root))
            .isInstanceOf(DasException.class)
            .hasMessageContaining("no active transaction");
        session.beginTransaction();
        HibernateSessions.applyChanges(das, session, root);
        assertThat(session.find(Entities.Shop.class, root.getLong("shop.0/id")).items).hasSize(1);
        session.getTransaction().rollback();
      }
      assertThat(db.count("shop")).isZero();
      assertThat(root.isSet("shop.0/id")).isFalse();

      factory.inTransaction(session -> HibernateSessions.applyChanges(das, session, root));

      assertThat(db.rows("SELECT shop_name, price FROM shop s JOIN item ON shop_id = s.id"))
          .containsExactly("Corner|1.50");
      assertThat(root.getChangeSummary().isEmpty()).isTrue();
    }
  }

  @DatabaseTest(Engine.H2)
  void eachSideSeesTheOthersVersion(TestDatabase db) {
    try (SessionFactory factory = factory(db.dataSource(), Entities.USUAL)) {
      RelationalDas das = new RelationalDas(HibernateMetadata.of(factory).metadata());
      DataObject root = newShop(das);
      das.applyChanges(db.connection(), root);
      root.set("shop.0/shop_name", "Graph");
      assertThatThrownBy(
              () ->
                  factory.inTransaction(
                      session -> {
                        session.find(Entities.Shop.class, 1L).name = "Not yet flushed";
                        HibernateSessions.applyChanges(das, session, root);
                      }))
          .isInstanceOf(ConflictException.class);
      assertThatThrownBy(
              () ->
                  factory.inTransaction(
                      session -> {
                        Entities.Shop stale = session.find(Entities.Shop.class, 1L);
                        HibernateSessions.applyChanges(das, session, root);
                        stale.name = "Stale";
                      }))
          .isInstanceOf(OptimisticLockException.class);
      assertThat(db.rows("SELECT shop_name FROM shop")).containsExactly("Corner");
      assertThat(root.getChangeSummary().isEmpty()).isFalse();
    }
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void aRefusedCommitOrAnAbandonedSessionLeavesTheChangesPending(TestDatabase db) {
    db.mayChange("auto-commit");
    try (SessionFactory factory = factory(db.dataSource(), Entities.USUAL)) {
      db.execute(
          "CREATE TABLE known (name VARCHAR(255) PRIMARY KEY)",
          "ALTER TABLE shop ADD FOREIGN KEY (shop_name) REFERENCES known INITIALLY DEFERRED");
      RelationalDas das = new RelationalDas(HibernateMetadata.of(factory).metadata());
      DataObject root = newShop(das);
      try (Session session = factory.openSession()) {
        session.beginTransaction();
        HibernateSessions.applyChanges(das, session, root);
        assertThatThrownBy(session.getTransaction()::commit)
            .isInstanceOf(PersistenceException.class);
        assertThat(root.getChangeSummary().isEmpty()).isFalse();
      }
      try (Session session = factory.openSession()) {
        session.beginTransaction();
        HibernateSessions.applyChanges(das, session, root);
      }
      assertThat(root.getChangeSummary().isEmpty()).isFalse();
      assertThat(db.count("shop")).isZero();
    }
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL})
  void joinsAJpaTransactionManager(TestDatabase db) {
    var dataSource = db.dataSource();
    try (SessionFactory factory = factory(dataSource, Entities.USUAL)) {
      RelationalDas das = new RelationalDas(HibernateMetadata.of(factory).metadata());
      JpaTransactionManager manager = new JpaTransactionManager(factory);
      manager.setDataSource(dataSource);
      manager.setJpaDialect(new HibernateJpaDialect());
      var shared = SharedEntityManagerCreator.createSharedEntityManager(factory);
      DataObject root = newShop(das);
      for (Runnable save :
          List.<Runnable>of(
              () -> das.applyChanges(dataSource, root),
              () -> das.applyChanges(DataSourceUtils.getConnection(dataSource), root),
              () -> HibernateSessions.applyChanges(das, shared, root))) {
        new TransactionTemplate(manager)
            .executeWithoutResult(
                status -> {
                  save.run();
                  assertThat(shared.find(Entities.Shop.class, root.getLong("shop.0/id")))
                      .isNotNull();
                  status.setRollbackOnly();
                });
        assertThat(db.count("shop")).isZero();
        assertThat(root.getChangeSummary().isEmpty()).isFalse();
      }
      new TransactionTemplate(manager).execute(status -> das.applyChanges(dataSource, root));
      assertThat(db.count("shop")).isOne();
      assertThat(root.getChangeSummary().isEmpty()).isTrue();
    }
  }

  @DatabaseTest(Engine.H2)
  void derivesWhatItCanAndReportsTheRest(TestDatabase db) {
    try (SessionFactory factory = factory(db.dataSource(), Entities.class.getDeclaredClasses())) {
      HibernateMetadata derived = HibernateMetadata.of(factory);
      Metadata metadata = derived.metadata();
      assertThat(metadata.differencesFrom(db.connection())).isEmpty();
      assertThat(metadata.tables().stream().map(HibernateTest::describe))
          .containsExactlyInAnyOrder(
              "shop [id] [id, revision, shop_name] [] VERSION [revision]",
              "item [id] [id, added, price, replaces_id, shop_id] [[replaces_id] -> item, [shop_id]"
                  + " -> shop] ALL",
              "shelf [aisle, bay] [aisle, bay, code] [] ALL",
              "Crate Stock [id] [id, shelf_code, aisle, bay, shelf_aisle, shelf_bay, stamp!]"
                  + " [[shelf_code] -> shelf [code], [shelf_aisle, shelf_bay] -> shelf] ALL",
              "buyer [id] [id] [] ALL",
              "firm [id] [id, vat] [[id] -> buyer] ALL",
              "profile [buyer_id] [buyer_id] [[buyer_id] -> buyer] ALL",
              "card [id] [id, buyer_id, DTYPE, credit] [[buyer_id] -> buyer] ALL",
              "buyer_item [buyer_id, wishes_id] [buyer_id, wishes_id] [[wishes_id] -> item,"
                  + " [buyer_id] -> buyer] ALL",
              "buyer_tags [buyer_id, tags] [buyer_id, tags] [[buyer_id] -> buyer] ALL",
              "buyer_phones [buyer_id, phones_ORDER] [buyer_id, phones_ORDER, phones] [[buyer_id]"
                  + " -> buyer] ALL");
      assertThat(derived.warnings())
          .containsExactlyInAnyOrder(
              "Total: left out, as it maps a query and not a table",
              "Van: left out, as it has table-per-class inheritance",
              "Vehicle: left out, as it has table-per-class inheritance",
              "Buyer.remarks: left out, as the rows of buyer_remarks have no key",
              "Crate.note: left out, as its table crate_extra is not mapped",
              "Crate.twice: left out, as it is a formula",
              "Crate: soft deletion is not applied; deleting removes the row",
              "Crate: Hibernate generates its keys; set them on new objects, or give the column a"
                  + " default");
      assertThat(metadata.containments().stream().map(each -> each.parent() + ">" + each.child()))
          .containsExactlyInAnyOrder(
              "shop>item", "buyer>card", "buyer>buyer_tags", "buyer>buyer_phones");

      HibernateMetadata chosen =
          HibernateMetadata.of(factory, "item>item(via replaces_id)", "buyer>buyer_item");
      assertThat(chosen.metadata().containments()).hasSize(metadata.containments().size() + 2);
      assertThat(HibernateMetadata.of(factory, "shop>item").warnings())
          .contains("Shop.items: not a containment, as item is nested already");
      assertThatThrownBy(() -> HibernateMetadata.of(factory, "shop"))
          .hasMessageContaining("parent>child");
      assertThatThrownBy(() -> HibernateMetadata.of(factory, "shpo>item"))
          .hasMessageContaining("did you mean");
    }
  }

  private static String describe(Table table) {
    return table.name()
        + " "
        + table.primaryKey()
        + " "
        + table.columns().stream().map(column -> column + (column.readOnly() ? "!" : "")).toList()
        + " "
        + table.foreignKeys()
        + " "
        + table.check();
  }

  private static DataObject newShop(RelationalDas das) {
    DataObject root = das.createRootDataObject();
    root.createDataObject("shop").set("shop_name", "Corner");
    return root;
  }

  private static SessionFactory factory(DataSource dataSource, Class<?>[] entities) {
    Configuration configuration = new Configuration().addAnnotatedClasses(entities);
    configuration.getProperties().put("jakarta.persistence.nonJtaDataSource", dataSource);
    return configuration.setProperty("hibernate.hbm2ddl.auto", "create-only").buildSessionFactory();
  }
}
