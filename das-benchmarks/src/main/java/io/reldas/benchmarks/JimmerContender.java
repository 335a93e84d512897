package io.reldas.benchmarks;

import io.reldas.testing.Engine;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.babyfish.jimmer.sql.JSqlClient;
import org.babyfish.jimmer.sql.ast.mutation.BatchSaveResult;
import org.babyfish.jimmer.sql.ast.mutation.SaveMode;
import org.babyfish.jimmer.sql.dialect.PostgresDialect;

/**
 * Jimmer's save commands on partial objects, told whether to insert or update so that they need no
 * query first. It only saves: the employees come from plain JDBC.
 */
final class JimmerContender implements Contender {
  private final JSqlClient client =
      JSqlClient.newBuilder().setDialect(new PostgresDialect()).build();
  private final Connection connection;

  JimmerContender(Connection connection) {
    this.connection = connection;
  }

  @Override
  public Loaded load(int employees) throws SQLException {
    return new Plain.Companies(
        new JdbcContender(connection, Engine.POSTGRESQL).read(employees), Employees::new);
  }

  @Override
  public Loaded restore(byte[] stored) throws Exception {
    return new Plain.Companies(Serialization.read(stored, Plain.Company.class), Employees::new);
  }

  private BatchSaveResult<JimmerEmployee> save(List<JimmerEmployee> employees, SaveMode mode)
      throws Exception {
    return Transaction.call(
        connection, () -> client.saveEntitiesCommand(employees).setMode(mode).execute(connection));
  }

  private final class Employees implements Selection {
    private final List<Plain.Employee> employees;

    Employees(List<Plain.Employee> employees) {
      this.employees = employees;
    }

    @Override
    public void rename(String prefix) throws Exception {
      save(
          employees.stream()
              .map(
                  employee ->
                      new JimmerEmployeeDraft.Builder()
                          .id(employee.id)
                          .name(prefix + employee.id)
                          .build())
              .toList(),
          SaveMode.UPDATE_ONLY);
    }

    @Override
    public List<Integer> addColleagues() throws Exception {
      List<JimmerEmployee> added =
          employees.stream()
              .map(
                  employee ->
                      new JimmerEmployeeDraft.Builder()
                          .name("New " + employee.id)
                          .sn("N" + employee.id)
                          .manager(false)
                          .departmentId(employee.departmentId)
                          .build())
              .toList();
      return save(added, SaveMode.INSERT_ONLY).getItems().stream()
          .map(item -> item.getModifiedEntity().id())
          .toList();
    }

    @Override
    public void delete() throws Exception {
      List<Integer> keys = employees.stream().map(employee -> employee.id).toList();
      Transaction.call(
          connection,
          () ->
              client
                  .getEntities()
                  .deleteAllCommand(JimmerEmployee.class, keys)
                  .execute(connection));
    }
  }
}
