package io.reldas.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.reldas.core.Query;
import io.reldas.core.RelationalDas;
import io.reldas.graph.DataGraph;
import io.reldas.metadata.Metadata;
import io.reldas.metadata.TextInput;
import io.reldas.pdo.Pdo;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(
    name = "query",
    description = {
      "Run a query and print a graph file.",
      "Edit its \"data\", then use plan and apply. Without --model, the model is read from the"
          + " database."
    })
@SuppressWarnings("NullAway.Init")
final class QueryCommand implements Runnable {
  private static final int MAX_SQL_BYTES = 16 << 20;

  @Spec private CommandSpec command;
  @Mixin private ConnectionOptions database;

  @Option(
      names = {"-m", "--model"},
      paramLabel = "FILE",
      description = "The metadata: YAML, JSON or .ecore.")
  private @Nullable Path model;

  @Mixin private ShapeOptions shape;

  @Option(
      names = "--sql",
      paramLabel = "SQL",
      description = "The query. It must select each table's key.")
  private @Nullable String sql;

  @Option(names = "--sql-file", paramLabel = "FILE", description = "A file that holds the query.")
  private @Nullable Path sqlFile;

  @Option(
      names = "--value",
      paramLabel = "VALUE",
      description = "The value of the next ? placeholder. May be repeated.")
  private List<String> values = new ArrayList<>();

  @Option(
      names = "--param",
      paramLabel = "NAME=VALUE",
      description = "The value of the placeholder :NAME. May be repeated.")
  private Map<String, String> parameters = new LinkedHashMap<>();

  @Option(
      names = "--columns",
      split = ",",
      paramLabel = "TABLE.COLUMN",
      description = "What each result column is, where the driver cannot tell.")
  private List<String> columns = new ArrayList<>();

  @Option(
      names = "--max-rows",
      paramLabel = "N",
      description = "Refuse a result of more rows. Default: ${DEFAULT-VALUE}.")
  private long maxRows = 1_000_000;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "Cancel the query after this time.")
  private @Nullable Integer timeout;

  @Mixin private OutputOptions output;

  @Override
  public void run() {
    require((sql == null) != (sqlFile == null), "Give the query with either --sql or --sql-file");
    require(values.isEmpty() || parameters.isEmpty(), "Use --value or --param, not both");
    require(
        model == null || !shape.isGiven(),
        "--root and --contain shape a model read from the database, so they cannot go with"
            + " --model");
    require(maxRows > 0, "--max-rows must be positive");
    require(timeout == null || timeout > 0, "--timeout must be positive");
    Shell shell = Shell.of(command);
    output.write(shell, () -> graphFile(read(shell), shell));
  }

  private DataGraph read(Shell shell) {
    Query query = query();
    Metadata given = model == null ? null : Metadata.read(model);
    try (Pdo pdo = database.connect()) {
      RelationalDas das =
          new RelationalDas(
              given == null ? shape.introspect(pdo, shell) : Models.resolve(given, pdo, shell));
      // Closing rolls this back, so not even UPDATE ... RETURNING stores anything.
      pdo.beginTransaction();
      return Progress.during(shell, "Reading rows", () -> das.executeQuery(pdo, query))
          .getDataGraph();
    }
  }

  private Query query() {
    Query query =
        Query.of(sql != null ? sql : TextInput.read(requireNonNull(sqlFile), MAX_SQL_BYTES))
            .columns(columns.stream().map(String::strip).toArray(String[]::new))
            .maxRows(maxRows);
    if (timeout != null) {
      query = query.timeout(Duration.ofSeconds(timeout));
    }
    if (!parameters.isEmpty()) {
      return query.values(parameters);
    }
    return values.isEmpty() ? query : query.values(values);
  }

  /** A file that could not be read back would waste its user's edits. */
  private static String graphFile(DataGraph graph, Shell shell) {
    String text = Progress.during(shell, "Writing the graph", () -> GraphFormat.write(graph));
    if (text.length() > GraphFormat.MAX_BYTES / 3
        && text.getBytes(UTF_8).length > GraphFormat.MAX_BYTES) {
      throw CommandFailure.badInput(
          "The graph file would pass the limit of "
              + GraphFormat.MAX_BYTES
              + " bytes. Select fewer rows or columns");
    }
    return text;
  }

  private void require(boolean condition, String mistake) {
    if (!condition) {
      throw new ParameterException(command.commandLine(), mistake);
    }
  }
}
