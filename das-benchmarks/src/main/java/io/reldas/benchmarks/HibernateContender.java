package io.reldas.benchmarks;

import io.reldas.benchmarks.Entities.Company;
import io.reldas.benchmarks.Entities.Department;
import io.reldas.benchmarks.Entities.Employee;
import io.reldas.benchmarks.Entities.Person;
import io.reldas.benchmarks.Entities.PooledEmployee;
import io.reldas.testing.TestDatabase;
import java.io.IOException;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.AvailableSettings;
import org.hibernate.cfg.Configuration;

/** Hibernate ORM with detached entities, JDBC batching and ordered statements. */
final class HibernateContender implements Contender {
  enum Style {
    /** Identity keys; only the edited entities are reloaded and merged. */
    PLAIN,
    /** New rows take their keys from a pooled sequence. */
    POOLED_KEYS,
    /** The caller does not know what was edited, so all entities are reloaded and merged. */
    MERGE_ALL
  }

  private static final String READ =
      "select c from Company c join fetch c.departments d join fetch d.employees e where e.id <="
          + " :last";

  private final Connection connection;
  private final Style style;
  private final SessionFactory sessions;

  HibernateContender(Connection connection, TestDatabase database, Style style) {
    this.connection = connection;
    this.style = style;
    Configuration configuration =
        new Configuration()
            .addAnnotatedClasses(
                Company.class, Department.class, Employee.class, PooledEmployee.class)
            .setProperty(AvailableSettings.DEFAULT_SCHEMA, database.name())
            .setProperty(AvailableSettings.STATEMENT_BATCH_SIZE, 1000)
            .setProperty(AvailableSettings.ORDER_INSERTS, true)
            .setProperty(AvailableSettings.ORDER_UPDATES, true);
    configuration
        .getProperties()
        .put(AvailableSettings.JAKARTA_NON_JTA_DATASOURCE, database.dataSource());
    sessions = configuration.buildSessionFactory();
  }

  @Override
  public Loaded load(int employees) {
    try (Session session = open()) {
      session.setDefaultReadOnly(true);
      return new Detached(read(session, employees));
    }
  }

  @Override
  public Loaded restore(byte[] stored) throws Exception {
    return new Detached(Serialization.read(stored, Company.class));
  }

  @Override
  public void close() {
    sessions.close();
  }

  private Session open() {
    return sessions.withOptions().connection(connection).openSession();
  }

  private void save(Consumer<Session> work) {
    try (Session session = open()) {
      session.inTransaction(transaction -> work.accept(session));
    }
  }

  private static List<Company> read(Session session, int employees) {
    return session
        .createSelectionQuery(READ, Company.class)
        .setParameter("last", employees)
        .getResultList();
  }

  private final class Detached implements Loaded {
    private final List<Company> companies;

    Detached(List<Company> companies) {
      this.companies = companies;
    }

    @Override
    public void describe(Digest digest) {
      for (Company c : companies) {
        for (Department d : c.departments) {
          for (Employee e : d.employees) {
            digest.row(
                c.id, c.name, d.id, d.name, d.location, d.number, e.id, e.name, e.sn, e.manager);
          }
        }
      }
    }

    @Override
    public byte[] store() throws IOException {
      return Serialization.write(companies);
    }

    @Override
    public Selection first(int count) {
      List<Employee> all =
          companies.stream()
              .flatMap(company -> company.departments.stream())
              .flatMap(department -> department.employees.stream())
              .sorted(Comparator.comparingInt(Employee::key))
              .toList();
      return new Employees(companies, all.size(), all.subList(0, count));
    }
  }

  private final class Employees implements Selection {
    private final List<Company> companies;
    private final int loaded;
    private final List<Employee> employees;

    Employees(List<Company> companies, int loaded, List<Employee> employees) {
      this.companies = companies;
      this.loaded = loaded;
      this.employees = employees;
    }

    /** One query reloads what is merged, or each merge would run its own. */
    @Override
    public void rename(String prefix) {
      employees.forEach(employee -> employee.name = prefix + employee.id);
      save(
          session -> {
            if (style == Style.MERGE_ALL) {
              read(session, loaded);
              companies.forEach(session::merge);
            } else {
              session.findMultiple(Employee.class, employees.stream().map(Employee::key).toList());
              employees.forEach(session::merge);
            }
          });
    }

    @Override
    public List<Integer> addColleagues() {
      List<Person> added = new ArrayList<>();
      save(
          session -> {
            for (Employee employee : employees) {
              Person colleague = style == Style.POOLED_KEYS ? new PooledEmployee() : new Employee();
              colleague.name = "New " + employee.id;
              colleague.sn = "N" + employee.id;
              colleague.department = session.getReference(Department.class, employee.department.id);
              session.persist(colleague);
              added.add(colleague);
            }
          });
      return added.stream().map(Person::key).toList();
    }

    /** Removing a reference needs no reload. */
    @Override
    public void delete() {
      save(
          session ->
              employees.forEach(
                  employee -> session.remove(session.getReference(Employee.class, employee.id))));
    }
  }
}
