package io.reldas.example;

import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MapsId;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.OrderColumn;
import jakarta.persistence.SecondaryTable;
import jakarta.persistence.Table;
import jakarta.persistence.Version;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import org.hibernate.annotations.Formula;
import org.hibernate.annotations.SoftDelete;
import org.hibernate.annotations.Subselect;

/** An application's entities: the usual mappings, and some that have no counterpart. */
final class Entities {
  static final Class<?>[] USUAL = {Shop.class, Item.class};

  private Entities() {}

  @Entity(name = "shop")
  static class Shop {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;

    @Version int revision;

    @Column(name = "shop_name")
    String name;

    @OneToMany(mappedBy = "shop", orphanRemoval = true)
    List<Item> items;
  }

  @Entity(name = "item")
  static class Item {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;

    BigDecimal price;
    LocalDate added;
    @ManyToOne Shop shop;
    @ManyToOne Item replaces;
  }

  @Embeddable
  record Position(int aisle, int bay) {}

  @Entity(name = "shelf")
  static class Shelf {
    @EmbeddedId Position position;

    @Column(unique = true)
    String code;
  }

  @Entity(name = "crate")
  @Table(name = "`Crate Stock`")
  @SecondaryTable(name = "crate_extra")
  @SoftDelete
  static class Crate {
    @Id @GeneratedValue Long id;
    @ManyToOne Shelf shelf;

    @ManyToOne
    @JoinColumn(name = "shelf_code", referencedColumnName = "code")
    Shelf labelled;

    @Embedded Position origin;

    @Formula("id * 2")
    Long twice;

    @Column(table = "crate_extra")
    String note;

    @Column(insertable = false, updatable = false)
    String stamp;
  }

  @Entity(name = "buyer")
  @Inheritance(strategy = InheritanceType.JOINED)
  static class Buyer {
    @Id Long id;
    @ManyToMany Set<Item> wishes;
    @ElementCollection Set<String> tags;
    @ElementCollection @OrderColumn List<String> phones;
    @ElementCollection List<String> remarks;

    @OneToMany(orphanRemoval = true)
    @JoinColumn(name = "buyer_id")
    List<Card> cards;
  }

  @Entity(name = "firm")
  static class Firm extends Buyer {
    String vat;
  }

  @Entity(name = "profile")
  static class Profile {
    @Id Long id;
    @MapsId @OneToOne Buyer buyer;
  }

  @Entity(name = "card")
  static class Card {
    @Id Long id;
  }

  @Entity(name = "gift")
  static class Gift extends Card {
    Integer credit;
  }

  @Entity(name = "vehicle")
  @Inheritance(strategy = InheritanceType.TABLE_PER_CLASS)
  static class Vehicle {
    @Id Long id;
  }

  @Entity(name = "van")
  static class Van extends Vehicle {}

  @Entity(name = "total")
  @Subselect("select 1 as id")
  static class Total {
    @Id Long id;
  }
}
