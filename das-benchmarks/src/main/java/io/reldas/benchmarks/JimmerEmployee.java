package io.reldas.benchmarks;

import org.babyfish.jimmer.sql.Column;
import org.babyfish.jimmer.sql.Entity;
import org.babyfish.jimmer.sql.GeneratedValue;
import org.babyfish.jimmer.sql.GenerationType;
import org.babyfish.jimmer.sql.Id;
import org.babyfish.jimmer.sql.Table;

/** An employee for Jimmer, whose annotation processor writes the implementation. */
@Entity
@Table(name = "employee")
public interface JimmerEmployee {
  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  int id();

  String name();

  String sn();

  boolean manager();

  @Column(name = "dept_id")
  int departmentId();
}
