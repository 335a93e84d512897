package io.reldas.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.reldas.emf.EmfGraphs;
import io.reldas.graph.DataObject;
import io.reldas.metadata.Metadata;
import io.reldas.testing.AllEngines;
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
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Runs the library on just the jars that a user's project gets, as Maven lists them. */
class RuntimeClassPathTest {
  private static URLClassLoader runtime;

  @BeforeAll
  static void isolate() throws Exception {
    Path list = Path.of(RuntimeClassPathTest.class.getResource("/runtime-class-path.txt").toURI());
    List<URL> urls = new ArrayList<>();
    for (String entry : Files.readString(list).strip().split(File.pathSeparator)) {
      urls.add(Path.of(entry).toUri().toURL());
    }
    for (Class<?> own : List.of(RelationalDas.class, Program.class)) {
      urls.add(own.getProtectionDomain().getCodeSource().getLocation());
    }
    runtime = new URLClassLoader(urls.toArray(URL[]::new), new Drivers());
  }

  @AfterAll
  static void release() throws IOException {
    runtime.close();
  }

  @Test
  void theOptionalAndTheUnusedJarsAreAbsent() {
    for (String name :
        List.of(
            "org.springframework.jdbc.datasource.ConnectionHolder",
            "tools.jackson.databind.ObjectMapper",
            "net.bytebuddy.ByteBuddy",
            "org.antlr.v4.runtime.Parser",
            "org.hibernate.models.ModelsException",
            "jakarta.inject.Inject",
            "org.osgi.framework.Bundle",
            "jakarta.xml.bind.JAXBContext")) {
      assertThatThrownBy(() -> runtime.loadClass(name)).isInstanceOf(ClassNotFoundException.class);
    }
  }

  @AllEngines
  @SuppressWarnings("unchecked")
  void readsSavesAndExplainsFailures(TestDatabase db) throws Exception {
    db.execute(
        "CREATE TABLE note (id {AUTO}, body VARCHAR(20) NOT NULL UNIQUE)",
        "INSERT INTO note (body) VALUES ('old')");
    var program =
        (BiFunction<DataSource, Connection, List<String>>)
            runtime.loadClass(Program.class.getName()).getConstructor().newInstance();
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    thread.setContextClassLoader(runtime);
    try {
      assertThat(program.apply(db.dataSource(), db.connection()))
          .containsExactly("conflict", "constraint", "{\"id\":2,\"body\":\"new\"}", "late");
    } finally {
      thread.setContextClassLoader(before);
    }
    assertThat(db.rows("SELECT body FROM note ORDER BY id")).containsExactly("changed", "new");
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

  /** Meets every use of a dialect: quoting, generated keys, lock clauses and reading errors. */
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
