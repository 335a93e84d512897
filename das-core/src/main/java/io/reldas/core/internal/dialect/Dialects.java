package io.reldas.core.internal.dialect;

import io.reldas.DasException;
import io.reldas.metadata.internal.catalog.Product;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.hibernate.HibernateException;
import org.hibernate.community.dialect.CommunityDialectResolver;
import org.hibernate.dialect.Dialect;
import org.hibernate.engine.jdbc.dialect.internal.StandardDialectResolver;
import org.hibernate.engine.jdbc.dialect.spi.DatabaseMetaDataDialectResolutionInfoAdapter;
import org.hibernate.engine.jdbc.dialect.spi.DialectResolutionInfo;

/** Finds the dialect of a connection. */
public final class Dialects {
  private static final Map<String, SqlDialect> BY_VERSION = new ConcurrentHashMap<>();

  private Dialects() {}

  /** The dialect for the engine and version behind this metadata. */
  public static SqlDialect of(DatabaseMetaData database) throws SQLException {
    String version = database.getDatabaseProductName() + " " + database.getDatabaseProductVersion();
    SqlDialect dialect = BY_VERSION.get(version);
    if (dialect == null) {
      try {
        dialect = create(database, version);
      } catch (HibernateException e) {
        throw new DasException(
            "Cannot find out the SQL dialect of " + version + ": " + e.getMessage(), e);
      }
      BY_VERSION.put(version, dialect);
    }
    return dialect;
  }

  private static SqlDialect create(DatabaseMetaData database, String version) throws SQLException {
    DialectResolutionInfo info = new DatabaseMetaDataDialectResolutionInfoAdapter(database);
    Dialect hibernate = new StandardDialectResolver().resolveDialect(info);
    if (hibernate == null) {
      hibernate = new CommunityDialectResolver().resolveDialect(info);
    }
    if (hibernate == null) {
      throw new DasException(
          "There is no SQL dialect for "
              + version
              + "; the engines that Hibernate knows are supported");
    }
    return switch (Product.of(database)) {
      case POSTGRESQL -> new PostgresDialect(hibernate);
      case MARIADB -> new MariaDialect(hibernate);
      case SQLITE -> new SqliteDialect(hibernate);
      case H2 -> new H2Dialect(hibernate);
      case OTHER -> general(hibernate);
    };
  }

  /** The dialect of an engine that gets no treatment of its own. */
  static SqlDialect general(Dialect hibernate) {
    boolean derby = hibernate.getClass().getSimpleName().startsWith("Derby");
    return new SqlDialect(Product.OTHER, hibernate, derby ? new CalendarCodec() : new ValueCodec());
  }
}
