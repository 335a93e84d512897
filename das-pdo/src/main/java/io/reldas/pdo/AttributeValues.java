package io.reldas.pdo;

import io.reldas.pdo.driver.Undo;
import io.reldas.pdo.internal.drivers.LastingAttributes;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A connection's attributes. Those read for every row are also kept in fields. */
final class AttributeValues {
  private static final Logger LOG = LoggerFactory.getLogger(Pdo.class);

  /** The attributes that this layer implements for every driver. */
  private static final Options DEFAULTS =
      Options.of(Attribute.ERRMODE, ErrorMode.EXCEPTION)
          .with(Attribute.WARNING_HANDLER, failure -> LOG.warn("{}", failure.getMessage()))
          .with(Attribute.CASE, ColumnCase.NATURAL)
          .with(Attribute.ORACLE_NULLS, NullHandling.NATURAL)
          .with(Attribute.STRINGIFY_FETCHES, false)
          .with(Attribute.DEFAULT_FETCH_MODE, FetchMode.BOTH)
          .with(Attribute.BUFFERED, true)
          .with(Attribute.QUERY_TIMEOUT, Duration.ZERO);

  private final ConnectionState session;
  private final Map<Attribute<?>, Undo> ownersSettings = new HashMap<>();
  private Options chosen = Options.NONE;
  private boolean stringify;
  private NullHandling nulls = NullHandling.NATURAL;

  AttributeValues(ConnectionState session) {
    this.session = session;
  }

  /** Only what was set, so that a wrapped connection's own configuration stands otherwise. */
  Options chosen() {
    return chosen;
  }

  /** The value of an attribute that every driver has. */
  <T> T common(Attribute<T> attribute) {
    return chosen.get(attribute, Objects.requireNonNull(DEFAULTS.get(attribute)));
  }

  /** Applies the options given at connect. As in PHP, those of other drivers are passed over. */
  void apply(Options options) throws SQLException {
    for (Attribute<?> attribute : options.keys()) {
      copy(options, attribute);
    }
    if (!options.get(Attribute.AUTOCOMMIT, true) && chosen.get(Attribute.AUTOCOMMIT) == null) {
      throw session.unsupported("turning AUTOCOMMIT off; use beginTransaction");
    }
  }

  private <T> void copy(Options options, Attribute<T> attribute) throws SQLException {
    T value = Objects.requireNonNull(options.get(attribute));
    if (!set(attribute, value) && attribute.equals(Attribute.PERSISTENT)) {
      chosen = chosen.with(attribute, value);
    }
  }

  <T> boolean set(Attribute<T> attribute, T value) throws SQLException {
    Options changed = chosen.with(attribute, value);
    if (session.isWrapped() && session.driver() instanceof LastingAttributes driver) {
      Undo undo = driver.note(session.connection(), attribute);
      if (undo != null) {
        ownersSettings.putIfAbsent(attribute, undo);
      }
    }
    if (DEFAULTS.get(attribute) == null
        && !session.driver().setAttribute(session.connection(), attribute, value)) {
      return false;
    }
    if (attribute.equals(Attribute.AUTOCOMMIT)) {
      session.transactions().setAutoCommit((Boolean) value);
    }
    chosen = changed;
    stringify = common(Attribute.STRINGIFY_FETCHES);
    nulls = common(Attribute.ORACLE_NULLS);
    return true;
  }

  /** Gives a wrapped connection back the settings that attributes have changed. */
  void restore() throws SQLException {
    for (Undo undo : ownersSettings.values()) {
      if (!session.connection().isClosed()) {
        undo.close();
      }
    }
  }

  <T> T get(Attribute<T> attribute) throws SQLException {
    T fallback = DEFAULTS.with(session.driver().defaults()).get(attribute);
    Object value = fallback != null ? chosen.get(attribute, fallback) : ask(attribute);
    if (value == null) {
      throw session.unsupported("reading the attribute " + attribute);
    }
    return attribute.check(value);
  }

  private @Nullable Object ask(Attribute<?> attribute) throws SQLException {
    Connection connection = session.connection();
    Object answer = session.driver().getAttribute(connection, attribute);
    if (answer != null) {
      return answer;
    } else if (attribute.equals(Attribute.PERSISTENT)) {
      return chosen.get(Attribute.PERSISTENT, false);
    } else if (attribute.equals(Attribute.DRIVER_NAME)) {
      return session.driver().name();
    } else if (attribute.equals(Attribute.CONNECTION_STATUS)) {
      return session.isAlive() ? "OK" : "LOST";
    }
    DatabaseMetaData facts = connection.getMetaData();
    if (attribute.equals(Attribute.SERVER_VERSION)) {
      return facts.getDatabaseProductVersion();
    } else if (attribute.equals(Attribute.SERVER_INFO)) {
      return facts.getDatabaseProductName() + " " + facts.getDatabaseProductVersion();
    }
    return attribute.equals(Attribute.CLIENT_VERSION) ? facts.getDriverVersion() : null;
  }

  boolean changesValues() {
    return stringify || nulls != NullHandling.NATURAL;
  }

  /** A fetched value as the attributes want it. */
  @Nullable Object present(@Nullable Object value) {
    if (value == null) {
      return nulls == NullHandling.TO_STRING ? "" : null;
    }
    if (nulls == NullHandling.EMPTY_STRING && value.equals("")) {
      return null;
    }
    return stringify && !(value instanceof byte[]) ? Conversions.text(value) : value;
  }
}
