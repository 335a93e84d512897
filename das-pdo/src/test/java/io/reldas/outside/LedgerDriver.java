package io.reldas.outside;

import io.reldas.pdo.Attribute;
import io.reldas.pdo.Options;
import io.reldas.pdo.driver.ConnectRequest;
import io.reldas.pdo.driver.DsnFields;
import io.reldas.pdo.driver.JdbcTarget;
import io.reldas.pdo.driver.Parameter;
import io.reldas.pdo.driver.ParameterEvent;
import io.reldas.pdo.driver.PdoDriver;
import io.reldas.pdo.driver.Undo;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;

/** A driver written against the public interface alone, and found as a service. It rides on H2. */
public class LedgerDriver implements PdoDriver {
  static final Attribute<String> CLERK = Attribute.of("CLERK", String.class);
  static final List<String> EVENTS = new CopyOnWriteArrayList<>();
  static final AtomicBoolean FAIL_NEXT_CHECK = new AtomicBoolean();

  record Cents(long amount) {}

  @Override
  public String name() {
    return "ledger";
  }

  @Override
  public JdbcTarget target(ConnectRequest request) {
    String book = DsnFields.parse(request.details(), DsnFields.Style.PLAIN).get("book", "main");
    return new JdbcTarget("jdbc:h2:mem:" + book, request.credentials(), "com.h2database:h2");
  }

  @Override
  public Options defaults() {
    return Options.of(CLERK, "nobody");
  }

  @Override
  public <T> boolean setAttribute(Connection connection, Attribute<T> attribute, T value)
      throws SQLException {
    if (attribute == CLERK) {
      setClerk(connection, (String) value);
    }
    return attribute == CLERK;
  }

  @Override
  public Object convert(Object value) {
    return value instanceof Cents cents
        ? BigDecimal.valueOf(cents.amount(), 2)
        : PdoDriver.super.convert(value);
  }

  @Override
  public void onParameter(ParameterEvent event, Parameter parameter) throws SQLException {
    EVENTS.add(event + " " + parameter.name() + "=" + parameter.value());
    if (parameter.value() instanceof Cents cents && cents.amount() < 0) {
      throw new SQLException("No debts", "22003", 77);
    }
  }

  @Override
  public boolean isAlive(Connection connection, Duration timeout) {
    return !FAIL_NEXT_CHECK.getAndSet(false);
  }

  @Override
  public Undo prepareReset(Connection connection) {
    return () -> setClerk(connection, null);
  }

  private static void setClerk(Connection connection, String clerk) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement("SET @clerk = ?")) {
      statement.setString(1, clerk);
      statement.execute();
    }
  }
}
