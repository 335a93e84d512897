package io.reldas.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Map;
import java.util.stream.Stream;

/** One run of the command in this JVM. */
record Run(int code, String out, String err) {
  static Run das(Object... arguments) {
    return in(Map.of(), null, arguments);
  }

  static Run on(TestDatabase database, Object... arguments) {
    return at(
        database.engine() == Engine.SQLITE ? database.url() : database.dsn(), database, arguments);
  }

  static Run at(String dsn, TestDatabase database, Object... arguments) {
    Object[] all =
        Stream.concat(Stream.of(arguments), Stream.of("--dsn", dsn, "--user", database.user()))
            .toArray();
    return in(Map.of("DAS_PASSWORD", database.password()), null, all);
  }

  static Run in(Map<String, String> environment, Terminal terminal, Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    Shell shell = new Shell(new PrintWriter(out), new PrintWriter(err), environment, terminal);
    int code = Das.run(shell, Stream.of(arguments).map(String::valueOf).toArray(String[]::new));
    assertThat(err.toString()).doesNotContain("\tat ");
    return new Run(code, out.toString(), err.toString());
  }

  /** Asserts the exit code, and that the output has these parts. */
  Run gives(int expected, String... parts) {
    assertThat(code).as(out + err).isEqualTo(expected);
    for (String part : parts) {
      assertThat(out + err).contains(part);
    }
    return this;
  }
}
