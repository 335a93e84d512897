package io.reldas.http.views;

import io.reldas.core.ApplyResult;
import io.reldas.core.RelationalDas;
import io.reldas.graph.DataGraph;
import io.reldas.http.settings.Limits;
import io.reldas.http.wire.Digests;
import io.reldas.http.wire.Precondition;
import io.reldas.http.wire.Problem;
import io.reldas.http.wire.Tagged;
import java.time.Duration;
import java.util.function.Consumer;

/** Reads and saves a view's document, keeping nothing between requests. Thread-safe. */
public final class ViewDocuments {
  private final RelationalDas das;
  private final Database database;
  private final Duration patience;
  private final Consumer<ApplyResult> onSaved;

  private record Saved(ApplyResult result, Tagged document) {}

  public ViewDocuments(
      RelationalDas das, Database database, Limits limits, Consumer<ApplyResult> onSaved) {
    this.das = das;
    this.database = database;
    this.patience = limits.queryTime();
    this.onSaved = onSaved;
  }

  /** The document, whose tag is a digest of its text. */
  public Tagged get(View view) {
    return tagged(Retries.within(patience, () -> database.read(view.needsSnapshot(), view::read)));
  }

  /**
   * Reads the view, compares its tag, saves the difference and reads the result, all in one
   * serializable transaction.
   */
  public Tagged put(View view, Precondition ifMatch, String document) {
    if (ifMatch.isAbsent() || ifMatch.isWildcard()) {
      throw new Problem(
          Problem.Kind.PRECONDITION_REQUIRED,
          "Send the ETag of the document that you edited in If-Match");
    }
    Saved saved =
        Retries.within(
            patience,
            () ->
                database.write(
                    true,
                    pdo -> {
                      DataGraph graph = view.read(pdo);
                      ifMatch.check(Digests.of(graph.toJson()));
                      view.update(graph, document);
                      ApplyResult result = new ViewSave(das, view, graph).run(pdo, false);
                      return new Saved(result, tagged(view.read(pdo)));
                    }));
    onSaved.accept(saved.result);
    return saved.document;
  }

  private static Tagged tagged(DataGraph graph) {
    String json = graph.toJson();
    return new Tagged(json, Digests.of(json));
  }
}
