package io.reldas.metadata;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/** JSON to and from maps and lists. */
final class JsonText {
  static final int DEEPEST = 20;

  private static final ObjectMapper JSON =
      new ObjectMapper(
              JsonFactory.builder()
                  .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                  .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
                  .streamReadConstraints(
                      StreamReadConstraints.builder().maxNestingDepth(DEEPEST).build())
                  .build())
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private JsonText() {}

  static @Nullable Object read(String text, Problems problems) {
    try {
      return JSON.readValue(text, Object.class);
    } catch (JsonProcessingException e) {
      var at = e.getLocation();
      // Jackson's messages end with advice on its own settings, which a user cannot follow.
      String cause =
          e.getOriginalMessage()
              .replaceFirst(
                  "(?s)( \\(start marker| \\(for \\w+ starting|, from `| \\(bound as).*", "");
      throw problems.fatal(
          at == null ? "top level" : "line " + at.getLineNr() + ", column " + at.getColumnNr(),
          "not valid JSON: " + cause);
    }
  }

  static String write(Object value) {
    try {
      return JSON.writeValueAsString(value);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
