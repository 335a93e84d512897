package io.reldas.pdo;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.pool.HikariPool.PoolInitializationException;
import io.reldas.pdo.driver.JdbcTarget;
import io.reldas.pdo.driver.PdoDriver;
import io.reldas.pdo.driver.Undo;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The persistent connections to one target, on HikariCP. A connection is reset as it comes back,
 * which also frees its locks at once, and is asked for a sign of life before it goes out. One that
 * fails either step is discarded. Only that check is ever retried, never a caller's statement.
 */
final class PersistentPool {
  private static final Logger LOG = LoggerFactory.getLogger(Pdo.class);
  private static final Map<Key, PersistentPool> POOLS = new ConcurrentHashMap<>();
  private static final Duration PING_TIMEOUT = Duration.ofSeconds(5);
  private static final long SHORTEST_WAIT_MILLIS = 250;

  private record Key(JdbcTarget target, int size, Duration patience) {}

  /** What is known of one physical connection; no reset if its driver has none. */
  private record Member(Connection physical, PdoDriver driver, @Nullable Undo reset) {}

  /**
   * The connections that are as good as new. One that its borrower closed directly returns to the
   * pool without a reset, and is discarded because it is not here.
   */
  private final Map<Connection, Member> members = new ConcurrentHashMap<>();

  private final Connector connector;
  private final HikariDataSource pool;

  private PersistentPool(Connector connector, Key key) {
    this.connector = connector;
    HikariConfig config = new HikariConfig();
    config.setDataSource(new OpeningSource(this::open));
    config.setMaximumPoolSize(key.size());
    config.setMinimumIdle(0);
    long millis = TimeUnit.MILLISECONDS.convert(key.patience());
    config.setConnectionTimeout(millis == 0 ? 0 : Math.max(SHORTEST_WAIT_MILLIS, millis));
    // A refused login must fail now, with its own error, rather than be retried until the time-out.
    config.setInitializationFailTimeout(1);
    if (key.target().url().startsWith("jdbc:jtds:")) {
      config.setConnectionTestQuery("SELECT 1");
    }
    pool = new HikariDataSource(config);
  }

  static Lease borrow(Connector connector, Options options) throws SQLException {
    Key key =
        new Key(
            connector.target(),
            options.get(Attribute.POOL_SIZE, 10),
            options.get(Attribute.TIMEOUT, Duration.ofSeconds(30)));
    PersistentPool known = POOLS.get(key);
    if (known == null) {
      PersistentPool made = create(connector, key);
      known = Objects.requireNonNullElse(POOLS.putIfAbsent(key, made), made);
      if (!known.equals(made)) {
        made.pool.close();
      }
    }
    return known.borrow();
  }

  private static PersistentPool create(Connector connector, Key key) throws SQLException {
    try {
      return new PersistentPool(connector, key);
    } catch (PoolInitializationException e) {
      throw e.getCause() instanceof SQLException cause ? cause : new SQLException(e);
    }
  }

  static void closeAll() {
    for (Key key : List.copyOf(POOLS.keySet())) {
      PersistentPool known = POOLS.remove(key);
      if (known != null) {
        known.pool.close();
      }
    }
  }

  private Connection open() throws SQLException {
    for (Connection known : List.copyOf(members.keySet())) {
      if (known.isClosed()) {
        members.remove(known);
      }
    }
    Connection connection;
    try {
      connection = connector.open();
    } catch (SQLException e) {
      // HikariCP logs what it is given.
      throw connector.withoutPassword(e);
    }
    try {
      PdoDriver driver = connector.driverOf(connection);
      members.put(connection, new Member(connection, driver, driver.prepareReset(connection)));
      return connection;
    } catch (SQLException | RuntimeException e) {
      try (connection) {
        throw e;
      }
    }
  }

  private Lease borrow() throws SQLException {
    for (int attempt = 0; attempt <= pool.getMaximumPoolSize(); attempt++) {
      Connection connection = take();
      Member member = liveMember(connection);
      if (member != null) {
        return new Lease(connection, sound -> giveBack(connection, member, sound));
      }
      pool.evictConnection(connection);
    }
    throw new SQLException("Every connection from the pool was found dead", "08001");
  }

  private Connection take() throws SQLException {
    try {
      return pool.getConnection();
    } catch (java.sql.SQLTransientConnectionException e) {
      if (e.getCause() instanceof SQLException refusal) {
        throw refusal;
      }
      throw new SQLException(
          "All "
              + pool.getMaximumPoolSize()
              + " persistent connections stayed in use; close each Pdo, or raise POOL_SIZE",
          "HYT00",
          e);
    }
  }

  private @Nullable Member liveMember(Connection connection) {
    try {
      Member member = members.remove(connection.unwrap(Connection.class));
      return member != null && member.driver().isAlive(connection, PING_TIMEOUT) ? member : null;
    } catch (SQLException | RuntimeException e) {
      LOG.debug("A persistent connection failed its check", e);
      return null;
    }
  }

  private void giveBack(Connection connection, Member member, boolean sound) throws SQLException {
    if (connection.isClosed()) {
      return;
    }
    if (sound && reset(connection, member)) {
      members.put(member.physical(), member);
      connection.close();
    } else {
      pool.evictConnection(connection);
    }
  }

  private boolean reset(Connection connection, Member member) {
    if (member.reset() == null) {
      return false;
    }
    try {
      if (!connection.getAutoCommit()) {
        connection.rollback();
        connection.setAutoCommit(true);
      }
      member.reset().close();
      connector.runSetup(connection);
      return true;
    } catch (SQLException | RuntimeException e) {
      LOG.debug("A persistent connection could not be reset", e);
      return false;
    }
  }
}
