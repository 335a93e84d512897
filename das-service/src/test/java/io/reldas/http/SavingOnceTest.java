package io.reldas.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.http.settings.Settings;
import io.reldas.http.store.GraphStore;
import io.reldas.http.views.Database;
import io.reldas.http.wire.Problem;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/** A graph is saved once, whatever races with the save or cuts it short. */
class SavingOnceTest extends ServiceFixture {
  private final AtomicBoolean storeFails = new AtomicBoolean();
  private Commits commits;
  private Client client;
  private Client other;
  private String graph;

  /** Two instances with one store, and a graph with a new employee. */
  private void start(boolean receipts, String views) {
    commits = new Commits(database);
    Settings settings = Firms.settings(database, receipts, views);
    GraphStore store = Service.store(settings);
    GraphStore fragile =
        Commits.proxy(
            GraphStore.class,
            (method, arguments) -> {
              if (storeFails.get() && !method.getName().equals("close")) {
                throw new Problem(Problem.Kind.UNAVAILABLE, "The store is away");
              }
              return method.invoke(store, arguments);
            });
    client = serve(settings, commits.source(), fragile).bearing(Firms.NORTH);
    other = serve(settings, Database.source(settings.database()), store).bearing(Firms.NORTH);
    graph = client.load(views.equals(Firms.VIEWS) ? "companies" : "mine");
    hire(client, "First").ok();
  }

  private Client.Answer hire(Client by, String name) {
    return by.set(graph, Firms.IT + "/employee/-", "{'name':'" + name + "'}");
  }

  private List<String> hired() {
    return names("employee WHERE dept_id = 2");
  }

  private void race(boolean receipts) {
    start(receipts, Firms.VIEWS);
    atOnce(
        12,
        i -> {
          Client instance = i % 4 < 2 ? client : other;
          return (i % 2 == 0 ? instance.post(graph + "/apply") : hire(instance, "E" + i)).ok();
        });
    other.post(graph + "/apply").ok();
    assertThat(hired()).containsExactlyInAnyOrder("First", "E1", "E3", "E5", "E7", "E9", "E11");
  }

  @DatabaseTest
  void savesAndEditsAtOnceWriteEachRowOnce() {
    race(true);
  }

  @DatabaseTest({Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL})
  void savesAndEditsAtOnceWriteEachRowOnceWithoutReceipts() {
    race(false);
  }

  @DatabaseTest
  void anInstanceThatFailsAfterTheCommitLeavesAGraphThatAnotherFinishes() {
    start(true, Firms.TENANTS);
    client.remove(graph, Firms.BILLY).ok();
    commits.onNext(
        real -> {
          real.commit();
          storeFails.set(true);
        });
    assertThat(client.post(graph + "/apply").ok().at("/inserted")).isEqualTo("1");

    assertThat(database.rows("SELECT id FROM employee WHERE name = 'First'"))
        .containsExactly(hire(other, "Second").ok().at(Firms.IT + "/employee/0/id"));
    other.post(graph + "/apply").ok();
    assertThat(hired()).containsExactly("First", "Second");
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void aReceiptAnswersForALostCommitAtOnce() {
    start(true, Firms.VIEWS);
    commits.loseNextAnswer(true, false);
    assertThat(client.post(graph + "/apply").ok().at("/replayed")).isEqualTo("true");

    hire(client, "Second").ok();
    commits.loseNextAnswer(false, false);
    assertThat(client.post(graph + "/apply").ok().at("/replayed")).isEqualTo("false");
    assertThat(hired()).containsExactly("First", "Second");
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void whileTheOutcomeIsUnknownEveryAnswerSaysSo() {
    start(true, Firms.VIEWS);
    commits.loseNextAnswer(true, true);
    client.post(graph + "/apply").refused(Problem.Kind.COMMIT_UNKNOWN, "Apply it again");
    hire(client, "Refused").refused(Problem.Kind.COMMIT_UNKNOWN);
    client.post(graph + "/undo").refused(Problem.Kind.COMMIT_UNKNOWN);

    commits.setDown(false);
    assertThat(client.get(graph + "/changes").ok().json().get("changes")).isEmpty();
    assertThat(hired()).containsExactly("First");
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void aLostSaveThatNowConflictsIsPendingAgain() {
    start(true, Firms.VIEWS);
    client.set(graph, Firms.SUE + "/name", "'Mine'").ok();
    commits.loseNextAnswer(false, true);
    client.post(graph + "/apply").refused(Problem.Kind.COMMIT_UNKNOWN);
    database.execute("UPDATE employee SET name = 'Theirs' WHERE id = 1");

    other.post(graph + "/rebase", "{'resolve':'theirs'}").ok();
    assertThat(hired()).isEmpty();
    other.post(graph + "/apply").ok();
    assertThat(names("employee")).containsExactly("Theirs", "Billy", "Tomasz", "First");
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void withoutReceiptsAGraphInDoubtCanOnlyBeRead() {
    start(false, Firms.VIEWS);
    commits.loseNextAnswer(true, false);
    client.post(graph + "/apply").refused(Problem.Kind.COMMIT_UNKNOWN, "Load the view again");

    atOnce(
        2,
        i ->
            (i == 0 ? other.post(graph + "/apply") : hire(other, "Second"))
                .refused(Problem.Kind.COMMIT_UNKNOWN));
    assertThat(other.get(graph).ok().text()).contains("First");
    assertThat(hired()).containsExactly("First");
    assertThatThrownBy(() -> database.count("das_receipt")).hasMessageContaining("refused");
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void aCommitThatTheServerRefusesLeavesTheGraphEditable() {
    database.execute(
        "ALTER TABLE employee ADD CONSTRAINT one_name UNIQUE (name) DEFERRABLE INITIALLY DEFERRED");
    start(false, Firms.VIEWS);
    database.execute("INSERT INTO employee (name, dept_id) VALUES ('First', 3)");
    client.post(graph + "/apply").refused(Problem.Kind.CONSTRAINT);

    client.set(graph, Firms.IT + "/employee/0/name", "'Second'").ok();
    client.post(graph + "/apply").ok();
    assertThat(hired()).containsExactly("Second");
  }
}
