package io.reldas.benchmarks;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.SequenceGenerator;
import jakarta.persistence.Table;
import java.io.Serializable;
import java.util.List;
import java.util.Set;

/**
 * Hibernate's entities. They have no optimistic lock: the tables have no version column, and a lock
 * on all columns would compare with the reloaded row, not with the one that the user saw.
 */
@SuppressWarnings("NullAway.Init") // Hibernate fills the fields.
final class Entities {
  /** The keys that one call of the sequence reserves. */
  static final int POOL_SIZE = 1000;

  private Entities() {}

  @Entity(name = "Company")
  static class Company implements Serializable {
    @Id int id;
    String name;

    @OneToMany(mappedBy = "company", cascade = CascadeType.MERGE)
    Set<Department> departments;
  }

  @Entity(name = "Department")
  static class Department implements Serializable {
    @Id int id;
    String name;
    String location;
    int number;

    @ManyToOne(fetch = FetchType.LAZY)
    @JoinColumn(name = "co_id")
    Company company;

    @OneToMany(mappedBy = "department", cascade = CascadeType.MERGE)
    List<Employee> employees;
  }

  @MappedSuperclass
  abstract static class Person implements Serializable {
    String name;
    String sn;
    boolean manager;

    @ManyToOne(fetch = FetchType.LAZY)
    @JoinColumn(name = "dept_id")
    Department department;

    abstract int key();
  }

  @Entity(name = "Employee")
  static class Employee extends Person {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    int id;

    @Override
    int key() {
      return id;
    }
  }

  /** The same table with keys from a pooled sequence, which lets Hibernate batch its inserts. */
  @Entity(name = "PooledEmployee")
  @Table(name = "employee")
  static class PooledEmployee extends Person {
    @Id
    @GeneratedValue(strategy = GenerationType.SEQUENCE, generator = "pool")
    @SequenceGenerator(name = "pool", sequenceName = "employee_pool", allocationSize = POOL_SIZE)
    int id;

    @Override
    int key() {
      return id;
    }
  }
}
