package io.reldas.benchmarks;

import io.reldas.testing.TestDatabase;
import java.sql.Connection;

/** The contenders, under the names that the table gives them. */
enum Library {
  DAS("DAS"),
  JDBC("JDBC"),
  HIBERNATE("Hibernate"),
  HIBERNATE_POOLED("Hibernate, pooled sequence"),
  HIBERNATE_MERGE_ALL("Hibernate, whole graph merged"),
  MYBATIS("MyBatis"),
  JIMMER("Jimmer");

  final String label;

  Library(String label) {
    this.label = label;
  }

  Contender start(Connection connection, TestDatabase database) {
    return switch (this) {
      case DAS -> new DasContender(connection);
      case JDBC -> new JdbcContender(connection, database.engine());
      case HIBERNATE ->
          new HibernateContender(connection, database, HibernateContender.Style.PLAIN);
      case HIBERNATE_POOLED ->
          new HibernateContender(connection, database, HibernateContender.Style.POOLED_KEYS);
      case HIBERNATE_MERGE_ALL ->
          new HibernateContender(connection, database, HibernateContender.Style.MERGE_ALL);
      case MYBATIS -> new MyBatisContender(connection);
      case JIMMER -> new JimmerContender(connection);
    };
  }
}
