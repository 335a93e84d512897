package io.reldas.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.core.RelationalDas;
import io.reldas.graph.DataObject;
import io.reldas.metadata.Metadata;
import io.reldas.pdo.Pdo;
import io.reldas.scenarios.Company;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GraphFormatTest {
  /** Written by the first release. It must stay readable, so it is never regenerated. */
  private static final Path SAMPLE =
      Path.of("src/test/resources/io/reldas/cli/graph-version-1.json");

  @TempDir Path folder;

  @DatabaseTest(Engine.SQLITE)
  void aVersionOneFileCanStillBeApplied(TestDatabase database) throws IOException {
    Company.createTables(Pdo.wrap(database.connection()), false);
    database.execute(
        "insert into company values (1, 'Acme', 1)",
        "insert into department values (1, 'Shoe', 'Zürich', 9007199254740993, 1), (2, 'IT', null,"
            + " 7, 1)",
        "insert into employee values (1, 'Sue', 'S1', 1, 1), (2, 'Billy', 'B2', 0, 2)");
    Run.on(database, "apply", Files.copy(SAMPLE, folder.resolve("g.json")))
        .gives(0, "1 inserted, 1 updated, 0 deleted");
    assertThat(database.rows("select name from company")).containsExactly("Acme & Søn");
    assertThat(database.rows("select name from employee where dept_id = 2"))
        .containsExactly("Billy", "Ann");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aFileSavedByNotepadReadsTheSame(String encoding) throws IOException {
    String text = "\uFEFF" + Files.readString(SAMPLE).replace("\n", "\r\n");
    Path file = Files.writeString(folder.resolve("g.json"), text, Charset.forName(encoding));
    assertThat(Run.das("plan", file)).isEqualTo(Run.das("plan", SAMPLE).gives(0, "Søn"));
  }

  @Test
  void aLegacyCodePageIsNotGuessed() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("g.json"), Files.readString(SAMPLE), Charset.forName("windows-1252"));
    Run.das("plan", file).gives(ExitCode.BAD_INPUT, "line 8", "UTF-8");
  }

  @Test
  void commentsAndTrailingCommasAreAllowed() throws IOException {
    assertThat(planWith("\"name\": \"Ann\"", "\"name\": \"Ann\", // starts in May"))
        .isEqualTo(Run.das("plan", SAMPLE));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          "version": 1     | "version": 2              | version 2
          "version": 1,    | ``                        | lost its member "version"
          "das-graph"      | "other"                   | not a graph file
          "version": 1     | "version": 1, "data": {}  | "data" twice
          "version": 1     | "version": 1, "company": [] | Rows belong inside "data"
          "originals": "   | "originals": "AAAA        | must stay as das wrote it
          "originals": "   | "originals": "!           | must stay as das wrote it
          "Shoe",          | "Shoe"                    | not valid JSON at line 14
          "location": null | "locaton": null           | location
          "SN": "S1"       | "SN": "S1", "SN": "S2"    | twice
          """)
  void aDamagedFileGetsAMessage(String old, String replacement, String message) throws IOException {
    planWith(old, replacement).gives(ExitCode.BAD_INPUT, "g.json", message);
  }

  @Test
  void soDoesAFileThatIsCutShortEmptyMissingOrSomethingElse() throws IOException {
    Path file =
        Files.writeString(folder.resolve("g.json"), Files.readString(SAMPLE).substring(0, 200));
    Run.das("plan", file).gives(ExitCode.BAD_INPUT, "end-of-input");
    Run.das("plan", Files.writeString(file, "")).gives(ExitCode.BAD_INPUT, "is empty");
    Run.das("plan", folder.resolve("none")).gives(ExitCode.BAD_INPUT, "no such file");
    Run.das("plan", Acme.MODEL).gives(ExitCode.BAD_INPUT, "not a graph file");
  }

  @Test
  void anyTextSurvivesUtf8() throws IOException {
    String awkward = "\uD83D\uDE00 \u0000 \u009B \u2028 \\u0041 \"";
    DataObject root = new RelationalDas(Company.metadata()).createRootDataObject();
    root.createDataObject("company").set("name", awkward);
    Path file = Files.writeString(folder.resolve("g.json"), GraphFormat.write(root.getDataGraph()));
    assertThat(GraphFile.read(file).getRootObject().getString("company.0/name")).isEqualTo(awkward);
  }

  @Test
  void aDeepTreeNeedsNeitherStackNorQuadraticSpace() {
    Metadata parts =
        Metadata.parse(
            "tables: [{name: part, columns: [id, up], PK: id, FK: {from: up, to: part}}]\n"
                + "containment: [{parent: part, child: part}]");
    DataObject at = new RelationalDas(parts).createRootDataObject();
    for (int id = 1; id <= 5000; id++) {
      at = at.createDataObject("part");
      at.set("id", id);
    }
    String text = GraphFormat.write(at.getDataGraph());
    assertThat(text.length()).isLessThan(5000 * 600);
    assertThat(GraphFormat.restore(GraphFormat.split(text, "g"), "g").toJson())
        .isEqualTo(at.getDataGraph().toJson());
  }

  private Run planWith(String old, String replacement) throws IOException {
    String text = Files.readString(SAMPLE);
    assertThat(text).contains(old);
    return Run.das(
        "plan", Files.writeString(folder.resolve("g.json"), text.replace(old, replacement)));
  }
}
