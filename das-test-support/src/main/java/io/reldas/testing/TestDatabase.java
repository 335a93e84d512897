package io.reldas.testing;

import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * An empty schema or database that is removed on close. {@link #execute} and {@link #rows} use a
 * connection of their own, so they are both the independent check and "the other writer".
 *
 * <p>Every connection that it hands out must end with the settings it began with, such as
 * auto-commit, isolation, schema, time-outs and the engine's session variables. A test that changes
 * one on purpose puts it back, or names it to {@link #mayChange}.
 */
public final class TestDatabase implements AutoCloseable {
  private static final String WORDS = "(?:[^,()]|\\((?:[^()]|\\([^()]*\\))*\\))";

  /**
   * A column's definition, as its start, its name, and the parts before, of and after REFERENCES.
   */
  private static final Pattern INLINE_KEY =
      Pattern.compile(
          "([(,]\\s*)(?!FOREIGN |CONSTRAINT )(`[^`]+`|\\w+)( "
              + WORDS
              + "*?)"
              + " (REFERENCES [^(,]+\\([^)]*\\)(?: ON \\w+ (?:SET |NO )?\\w+)*)("
              + WORDS
              + "*)");

  private final Engine engine;
  private final String name;
  private final Location location;
  private final Queue<Connection> handedOut = new ConcurrentLinkedQueue<>();
  private final Connection observer;
  private final SettingsCheck settings;
  private @Nullable Connection shared;
  private @Nullable Connection sharedView;

  private TestDatabase(Engine engine, String name, Location location) {
    this.engine = engine;
    this.name = name;
    this.location = location;
    this.observer = open();
    this.settings = new SettingsCheck(engine);
  }

  /** Creates an empty database on the engine. */
  public static TestDatabase create(Engine engine) {
    String name = "das_test_" + UUID.randomUUID().toString().replace("-", "").substring(0, 12);
    return new TestDatabase(engine, name, unchecked(() -> Location.create(engine, name)));
  }

  public Engine engine() {
    return engine;
  }

  /** The schema's name on PostgreSQL, and the database's elsewhere. */
  public String name() {
    return name;
  }

  /** The JDBC URL. On SQLite it turns foreign keys on. */
  public String url() {
    return location.url();
  }

  /** The same database as a PDO DSN. */
  public String dsn() {
    return location.dsn();
  }

  public String user() {
    return location.user();
  }

  public String password() {
    return location.password();
  }

  /** Lets the test leave these settings changed. A failed check gives the names to use. */
  public void mayChange(String... names) {
    settings.allow(List.of(names));
  }

  /** Opens a connection that the test must close. {@code unwrap} gives the driver's own. */
  public Connection connect() {
    Connection connection = unchecked(() -> settings.watch(open()));
    handedOut.add(connection);
    return connection;
  }

  /**
   * One connection for the code under test, of the driver's own class and closed for it. It must
   * end in auto-commit mode.
   */
  public Connection connection() {
    if (shared == null) {
      Connection connection = open();
      sharedView = unchecked(() -> settings.watch(connection));
      shared = connection;
    }
    return shared;
  }

  /** An unpooled source whose connections must all be closed. */
  public DataSource dataSource() {
    return dataSource(this::connect);
  }

  /** A source that asks {@code opener} for each connection. */
  public static DataSource dataSource(Callable<Connection> opener) {
    return (DataSource)
        Proxy.newProxyInstance(
            TestDatabase.class.getClassLoader(),
            new Class<?>[] {DataSource.class},
            (proxy, method, arguments) ->
                switch (method.getName()) {
                  case "getConnection" -> opener.call();
                  case "hashCode" -> System.identityHashCode(proxy);
                  case "equals" -> proxy == arguments[0];
                  case "toString" -> "test data source";
                  default -> throw new UnsupportedOperationException(method.getName());
                });
  }

  /**
   * Runs and commits each statement. {@code {AUTO}} stands for a generated integer key. MySQL
   * before 9 ignores a column's own REFERENCES, so there it becomes a constraint of the table.
   */
  public synchronized void execute(String... statements) {
    for (String sql : statements) {
      try (Statement statement = observer.createStatement()) {
        statement.setEscapeProcessing(false);
        String text = sql.replace("{AUTO}", engine.generatedKey());
        statement.execute(
            engine == Engine.MYSQL && text.startsWith("CREATE TABLE")
                ? INLINE_KEY.matcher(text).replaceAll("$1$2$3$5, FOREIGN KEY ($2) $4")
                : text);
      } catch (SQLException e) {
        throw new IllegalStateException(engine + " refused: " + sql, e);
      }
    }
  }

  /** Each row as its values' text joined by {@code |}, without padding; NULL is {@code null}. */
  public synchronized List<String> rows(String sql) {
    try (Statement statement = observer.createStatement();
        ResultSet result = statement.executeQuery(sql)) {
      List<String> rows = new ArrayList<>();
      int width = result.getMetaData().getColumnCount();
      while (result.next()) {
        StringJoiner row = new StringJoiner("|");
        for (int column = 1; column <= width; column++) {
          row.add(String.valueOf(result.getString(column)).stripTrailing());
        }
        rows.add(row.toString());
      }
      return rows;
    } catch (SQLException e) {
      throw new IllegalStateException(engine + " refused: " + sql, e);
    }
  }

  /** The number of rows in a table, which may be followed by a WHERE clause. */
  public int count(String from) {
    return Integer.parseInt(rows("SELECT COUNT(*) FROM " + from).get(0));
  }

  /** Removes the database, then fails if anything was left open or a setting left changed. */
  @Override
  public void close() {
    List<String> leaks = unchecked(this::release);
    if (!leaks.isEmpty()) {
      throw new AssertionError("Left open on " + engine + ": " + leaks);
    }
    List<String> changes = settings.findings();
    if (!changes.isEmpty()) {
      throw new AssertionError(
          "Settings left changed on " + engine + " (see TestDatabase.mayChange): " + changes);
    }
  }

  private List<String> release() throws Exception {
    List<String> leaks = new ArrayList<>();
    for (Connection connection : handedOut) {
      if (!connection.isClosed()) {
        leaks.add("a connection");
        abandon(connection);
      }
    }
    if (sharedView != null && !sharedView.isClosed()) {
      if (!sharedView.getAutoCommit()) {
        leaks.add("a transaction");
      }
      abandon(sharedView);
    }
    observer.close();
    location.removal().close();
    return leaks;
  }

  private static void abandon(Connection connection) throws SQLException {
    try (connection) {
      if (!connection.getAutoCommit()) {
        connection.rollback();
      }
    }
  }

  private Connection open() {
    return unchecked(() -> DriverManager.getConnection(url(), user(), password()));
  }

  private static <T> T unchecked(Callable<T> work) {
    try {
      return work.call();
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }
}
