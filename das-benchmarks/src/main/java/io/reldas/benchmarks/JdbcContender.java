package io.reldas.benchmarks;

import io.reldas.testing.Engine;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** JDBC as a careful person writes it: every column guarded, one batch, every count checked. */
final class JdbcContender implements Contender {
  private static final String GUARD =
      " WHERE id = ? AND name = ? AND sn = ? AND manager = ? AND dept_id = ?";
  private static final String INSERT =
      "INSERT INTO employee (name, sn, manager, dept_id) VALUES (?, ?, ?, ?)";
  private static final int FETCH_SIZE = 10_000;

  private final Connection connection;
  private final Engine engine;

  JdbcContender(Connection connection, Engine engine) {
    this.connection = connection;
    this.engine = engine;
  }

  /**
   * Gets every value of the join and keeps none.
   *
   * @param digest receives the rows; null when timed
   * @return a sum over all values, so that none of the work can be optimised away
   */
  long drain(int employees, boolean streamed, @Nullable Digest digest) throws Exception {
    return streamed
        ? Transaction.call(connection, () -> drainRows(employees, FETCH_SIZE, digest))
        : drainRows(employees, 0, digest);
  }

  private long drainRows(int employees, int fetchSize, @Nullable Digest digest)
      throws SQLException {
    long sum = 0;
    try (PreparedStatement statement = connection.prepareStatement(JOIN)) {
      statement.setFetchSize(fetchSize);
      statement.setInt(1, employees);
      try (ResultSet row = statement.executeQuery()) {
        while (row.next()) {
          int companyId = row.getInt(1);
          String company = row.getString(2);
          int departmentId = row.getInt(3);
          String department = row.getString(4);
          String location = row.getString(5);
          int number = row.getInt(6);
          int id = row.getInt(7);
          String name = row.getString(8);
          String sn = row.getString(9);
          boolean manager = row.getBoolean(10);
          sum += (long) companyId + departmentId + number + id + (manager ? 1 : 0);
          sum +=
              company.length()
                  + department.length()
                  + location.length()
                  + name.length()
                  + sn.length();
          if (digest != null) {
            digest.row(
                companyId,
                company,
                departmentId,
                department,
                location,
                number,
                id,
                name,
                sn,
                manager);
          }
        }
      }
    }
    return sum;
  }

  List<Plain.Company> read(int employees) throws SQLException {
    Map<Integer, Plain.Company> companies = new LinkedHashMap<>();
    Map<Integer, Plain.Department> departments = new HashMap<>();
    try (PreparedStatement statement = connection.prepareStatement(JOIN)) {
      statement.setInt(1, employees);
      try (ResultSet row = statement.executeQuery()) {
        while (row.next()) {
          Plain.Department department = departments.get(row.getInt(3));
          if (department == null) {
            department = new Plain.Department();
            department.id = row.getInt(3);
            department.name = row.getString(4);
            department.location = row.getString(5);
            department.number = row.getInt(6);
            departments.put(department.id, department);
            companyOf(row, companies).departments.add(department);
          }
          Plain.Employee employee = new Plain.Employee();
          employee.id = row.getInt(7);
          employee.name = row.getString(8);
          employee.sn = row.getString(9);
          employee.manager = row.getBoolean(10);
          employee.departmentId = department.id;
          department.employees.add(employee);
        }
      }
    }
    return List.copyOf(companies.values());
  }

  private static Plain.Company companyOf(ResultSet row, Map<Integer, Plain.Company> companies)
      throws SQLException {
    Plain.Company company = companies.get(row.getInt(1));
    if (company == null) {
      company = new Plain.Company();
      company.id = row.getInt(1);
      company.name = row.getString(2);
      companies.put(company.id, company);
    }
    return company;
  }

  @Override
  public Loaded load(int employees) throws SQLException {
    return new Plain.Companies(read(employees), Employees::new);
  }

  @Override
  public Loaded restore(byte[] stored) throws Exception {
    return new Plain.Companies(Serialization.read(stored, Plain.Company.class), Employees::new);
  }

  private static void bindColumns(PreparedStatement statement, int first, Plain.Employee employee)
      throws SQLException {
    statement.setString(first, employee.name);
    statement.setString(first + 1, employee.sn);
    statement.setBoolean(first + 2, employee.manager);
    statement.setInt(first + 3, employee.departmentId);
  }

  private final class Employees implements Selection {
    private final List<Plain.Employee> employees;

    Employees(List<Plain.Employee> employees) {
      this.employees = employees;
    }

    @Override
    public void rename(String prefix) throws Exception {
      Transaction.call(
          connection,
          () -> {
            try (PreparedStatement update =
                connection.prepareStatement("UPDATE employee SET name = ?" + GUARD)) {
              for (Plain.Employee employee : employees) {
                update.setInt(2, employee.id);
                bindColumns(update, 3, employee);
                employee.name = prefix + employee.id;
                update.setString(1, employee.name);
                update.addBatch();
              }
              return Transaction.requireOneEach(update.executeBatch());
            }
          });
    }

    @Override
    public List<Integer> addColleagues() throws Exception {
      // SQLite's driver returns no keys for a batch, and has no round trips to save.
      return Transaction.call(
          connection, engine == Engine.SQLITE ? this::insertEach : this::insertBatch);
    }

    private List<Integer> insertBatch() throws SQLException {
      List<Integer> keys = new ArrayList<>();
      try (PreparedStatement insert = connection.prepareStatement(INSERT, new String[] {"id"})) {
        for (Plain.Employee employee : employees) {
          bindColumns(insert, 1, employee.colleague());
          insert.addBatch();
        }
        insert.executeBatch();
        collect(insert.getGeneratedKeys(), keys);
      }
      return keys;
    }

    private List<Integer> insertEach() throws SQLException {
      List<Integer> keys = new ArrayList<>();
      try (PreparedStatement insert = connection.prepareStatement(INSERT + " RETURNING id")) {
        for (Plain.Employee employee : employees) {
          bindColumns(insert, 1, employee.colleague());
          collect(insert.executeQuery(), keys);
        }
      }
      return keys;
    }

    private void collect(ResultSet result, List<Integer> keys) throws SQLException {
      try (result) {
        while (result.next()) {
          keys.add(result.getInt(1));
        }
      }
    }

    @Override
    public void delete() throws Exception {
      Transaction.call(
          connection,
          () -> {
            try (PreparedStatement delete =
                connection.prepareStatement("DELETE FROM employee" + GUARD)) {
              for (Plain.Employee employee : employees) {
                delete.setInt(1, employee.id);
                bindColumns(delete, 2, employee);
                delete.addBatch();
              }
              return Transaction.requireOneEach(delete.executeBatch());
            }
          });
    }
  }
}
