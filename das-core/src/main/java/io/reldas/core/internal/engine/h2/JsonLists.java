package io.reldas.core.internal.engine.h2;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import io.reldas.graph.internal.value.ConversionException;
import io.reldas.graph.internal.value.Conversions;
import io.reldas.graph.internal.value.Values;

/** Reads an array that was given as JSON text. */
final class JsonLists {
  private static final ObjectReader READER =
      new ObjectMapper()
          .readerForListOf(Object.class)
          .withFeatures(
              DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS,
              DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private JsonLists() {}

  static Object parse(String json) {
    try {
      Object list = READER.readValue(json);
      return list == null ? Values.NULL : Conversions.adopt(list);
    } catch (JsonProcessingException e) {
      throw new ConversionException(Values.describe(json) + " is not a JSON array such as [1,2]");
    }
  }
}
