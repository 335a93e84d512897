package io.reldas.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.reldas.DasException;
import io.reldas.emf.EmfGraphs;
import io.reldas.graph.DataObject;
import io.reldas.metadata.Metadata;
import io.reldas.testing.AllEngines;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * Runs the library on just the jars that a user's project gets, as Maven lists them, and on those
 * that remain when the user excludes Hibernate.
 */
class RuntimeClassPathTest {
  /** Whatever only Hibernate brings goes with it, so the jars that stay are listed. */
  private static final Pattern KEPT_WITHOUT_HIBERNATE =
      Pattern.compile(
          "das-(metadata|pdo)|org\\.eclipse\\.emf|jackson-|snakeyaml|slf4j-api|jspecify");

  private static final String[] NOTES = {
    "CREATE TABLE note (id {AUTO}, body VARCHAR(20) NOT NULL UNIQUE)",
    "INSERT INTO note (body) VALUES ('old')"
  };

  private static URLClassLoader whole;
  private static URLClassLoader withoutHibernate;

  @BeforeAll
  static void isolate() throws Exception {
    whole = loader(entry -> true);
    withoutHibernate = loader(KEPT_WITHOUT_HIBERNATE.asPredicate());
  }

  @AfterAll
  static void release() throws IOException {
    whole.close();
    withoutHibernate.close();
  }

  @Test
  void theOptionalAndTheUnusedJarsAreAbsent() {
    for (String name :
        List.of(
            "org.springframework.jdbc.datasource.ConnectionHolder",
            "tools.jackson.databind.ObjectMapper",
            "org.osgi.framework.Bundle")) {
      assertThatThrownBy(() -> whole.loadClass(name)).isInstanceOf(ClassNotFoundException.class);
    }
    assertThatThrownBy(() -> withoutHibernate.loadClass("org.hibernate.dialect.Dialect"))
        .isInstanceOf(ClassNotFoundException.class);
  }

  @DatabaseTest({Engine.DERBY, Engine.FIREBIRD})
  void aGenericEngineNamesTheJarsThatItLacks(TestDatabase db) throws Exception {
    db.execute(NOTES);
    try (URLClassLoader withoutDialects = loader(entry -> !entry.contains("community-dialects"))) {
      for (ClassLoader lacking : List.of(withoutHibernate, withoutDialects)) {
        assertThatThrownBy(() -> run(lacking, db))
            .hasMessageContaining(db.connection().getMetaData().getDatabaseProductName())
            .hasMessageContaining("org.hibernate.orm:hibernate-core")
            .hasMessageContaining("org.hibernate.orm:hibernate-community-dialects")
            .extracting(error -> error.getClass().getName())
            .isEqualTo(DasException.class.getName());
      }
    }
  }

  @AllEngines
  void readsSavesAndExplainsFailures(TestDatabase db) throws Exception {
    db.execute(NOTES);
    boolean generic = db.engine() == Engine.DERBY || db.engine() == Engine.FIREBIRD;
    assertThat(run(generic ? whole : withoutHibernate, db))
        .containsExactly("conflict", "constraint", "{\"id\":2,\"body\":\"new\"}", "late");
    assertThat(db.rows("SELECT body FROM note ORDER BY id")).containsExactly("changed", "new");
  }

  private static URLClassLoader loader(Predicate<String> kept) throws Exception {
    Path list = Path.of(RuntimeClassPathTest.class.getResource("/runtime-class-path.txt").toURI());
    List<URL> urls = new ArrayList<>();
    for (String entry : Files.readString(list).strip().split(File.pathSeparator)) {
      if (kept.test(entry)) {
        urls.add(Path.of(entry).toUri().toURL());
      }
    }
    for (Class<?> own : List.of(RelationalDas.class, Program.class)) {
      urls.add(own.getProtectionDomain().getCodeSource().getLocation());
    }
    return new URLClassLoader(urls.toArray(URL[]::new), new Drivers());
  }

  @SuppressWarnings("unchecked")
  private static List<String> run(ClassLoader jars, TestDatabase db) throws Exception {
    var program =
        (BiFunction<DataSource, Connection, List<String>>)
            jars.loadClass(Program.class.getName()).getConstructor().newInstance();
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    thread.setContextClassLoader(jars);
    try {
      return program.apply(db.dataSource(), db.connection());
    } finally {
      thread.setContextClassLoader(before);
    }
  }

  /** The JDK, and the JDBC drivers that a user would add. */
  private static final class Drivers extends ClassLoader {
    Drivers() {
      super(getPlatformClassLoader());
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      if (!name.matches("org\\.(postgresql|mariadb|sqlite|h2|firebirdsql|apache\\.derby)\\..*")) {
        throw new ClassNotFoundException(name);
      }
      return RuntimeClassPathTest.class.getClassLoader().loadClass(name);
    }
  }

  /** Meets every use of an engine: quoting, generated keys, lock clauses and reading errors. */
  public static final class Program implements BiFunction<DataSource, Connection, List<String>> {
    @Override
    public List<String> apply(DataSource source, Connection connection) {
      List<String> events = new ArrayList<>();
      RelationalDas das =
          new RelationalDas(Metadata.parse(Metadata.introspect(connection).toEcore()));
      DataObject root = das.executeQuery(source, "SELECT * FROM note");
      DataObject stale = root.getDataGraph().copy().getRootObject();
      root.set("note.0/body", "changed");
      root.createDataObject("note").set("body", "new");
      das.applyChanges(source, root);
      try {
        stale.set("note.0/body", "late");
        das.applyChanges(source, stale);
      } catch (ConflictException e) {
        events.add("conflict");
      }
      try {
        root.createDataObject("note").set("body", "new");
        das.applyChanges(connection, root);
      } catch (ConstraintException e) {
        events.add("constraint");
      }
      try {
        events.add(
            new ObjectMapper().findAndRegisterModules().writeValueAsString(root.get("note.1")));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      events.add(EmfGraphs.toXmi(stale.getDataGraph()).replaceAll("(?s).*body=.(\\w+).*", "$1"));
      return events;
    }
  }
}
