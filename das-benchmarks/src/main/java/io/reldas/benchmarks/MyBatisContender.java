package io.reldas.benchmarks;

import io.reldas.testing.TestDatabase;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.apache.ibatis.builder.xml.XMLMapperBuilder;
import org.apache.ibatis.executor.BatchResult;
import org.apache.ibatis.mapping.Environment;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.session.ExecutorType;
import org.apache.ibatis.session.SqlSession;
import org.apache.ibatis.session.SqlSessionFactory;
import org.apache.ibatis.session.SqlSessionFactoryBuilder;
import org.apache.ibatis.transaction.managed.ManagedTransactionFactory;

/** MyBatis with nested result maps, the batch executor, and the same guards as plain JDBC. */
final class MyBatisContender implements Contender {
  private static final String MAPPER = "company-mapper.xml";

  private final Connection connection;
  private final SqlSessionFactory sessions;

  MyBatisContender(Connection connection) {
    this.connection = connection;
    Properties keepOpen = new Properties();
    keepOpen.setProperty("closeConnection", "false");
    ManagedTransactionFactory transactions = new ManagedTransactionFactory();
    transactions.setProperties(keepOpen);
    Configuration configuration =
        new Configuration(
            new Environment("benchmark", transactions, TestDatabase.dataSource(() -> connection)));
    configuration
        .getVariables()
        .setProperty("join", JOIN.replace("?", "#{employees,jdbcType=INTEGER}"));
    try (InputStream mapper = MyBatisContender.class.getResourceAsStream(MAPPER)) {
      new XMLMapperBuilder(mapper, configuration, MAPPER, configuration.getSqlFragments()).parse();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    sessions = new SqlSessionFactoryBuilder().build(configuration);
  }

  @Override
  public Loaded load(int employees) {
    try (SqlSession session = sessions.openSession()) {
      return new Plain.Companies(session.selectList("company.read", employees), Employees::new);
    }
  }

  @Override
  public Loaded restore(byte[] stored) throws Exception {
    return new Plain.Companies(Serialization.read(stored, Plain.Company.class), Employees::new);
  }

  private List<BatchResult> batch(String statement, List<?> parameters) {
    try (SqlSession session = sessions.openSession(ExecutorType.BATCH)) {
      parameters.forEach(parameter -> session.update(statement, parameter));
      return session.flushStatements();
    }
  }

  private void guardedBatch(String statement, List<?> parameters) throws Exception {
    Transaction.call(
        connection,
        () -> Transaction.requireOneEach(batch(statement, parameters).get(0).getUpdateCounts()));
  }

  record Renaming(Plain.Employee employee, String oldName) {}

  private final class Employees implements Selection {
    private final List<Plain.Employee> employees;

    Employees(List<Plain.Employee> employees) {
      this.employees = employees;
    }

    @Override
    public void rename(String prefix) throws Exception {
      List<Renaming> renamings = new ArrayList<>();
      for (Plain.Employee employee : employees) {
        renamings.add(new Renaming(employee, employee.name));
        employee.name = prefix + employee.id;
      }
      guardedBatch("company.rename", renamings);
    }

    @Override
    public List<Integer> addColleagues() throws Exception {
      List<Plain.Employee> added = employees.stream().map(Plain.Employee::colleague).toList();
      Transaction.call(connection, () -> batch("company.insert", added));
      return added.stream().map(colleague -> colleague.id).toList();
    }

    @Override
    public void delete() throws Exception {
      guardedBatch("company.delete", employees);
    }
  }
}
