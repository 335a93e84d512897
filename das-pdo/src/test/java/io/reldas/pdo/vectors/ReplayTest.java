package io.reldas.pdo.vectors;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The replay must be able to fail. */
class ReplayTest {
  @Test
  void findsEveryFalsifiedResult() throws IOException {
    JsonNode file =
        new ObjectMapper().readTree(getClass().getResource("/pdo-vectors.json").openStream());
    Replay replay = new Replay(file);
    for (JsonNode vector : file.get("cases")) {
      if (replay.runnableTargets(vector).contains("sqlite")) {
        int falsified = 0;
        for (JsonNode step : vector.get("steps")) {
          ((ObjectNode) step).put("is", "falsified").remove("quirk");
          falsified += !step.has("only") || Judge.lists(step.get("only"), "sqlite") ? 1 : 0;
        }
        assertThat(replay.mismatches(vector, "sqlite"))
            .as(vector.get("id").asText())
            .hasSize(falsified);
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          1; "1"
          null; false
          ["a","b"]; ["b","a"]
          ["a"]; ["a","a"]
          {"map":[["a",1],["b",2]]}; {"map":[["b",2],["a",1]]}
          {"float":"2.0"}; 2
          {"stream":"00"}; {"bytes":"01"}
          {"throws":"23505"}; {"throws":"23000"}
          {"warns":"23505","value":false}; false
          """)
  void tellsNearResultsApart(String recorded, String actual) throws IOException {
    ObjectMapper json = new ObjectMapper();
    assertThat(PhpValues.same(json.readTree(recorded), json.readTree(actual))).isFalse();
  }
}
