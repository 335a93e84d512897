package io.reldas.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.reldas.http.wire.JsonPatch;
import io.reldas.http.wire.Problem;
import java.util.Collections;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonPatchTest {
  private static final String DOCUMENT = "{'a':[1,2.50,{'b/c':'x'}],'n':12345678901234567890}";

  private static String apply(String patch) {
    return JsonPatch.apply(patch.replace('\'', '"'), DOCUMENT.replace('\'', '"'), 10_000)
        .replace('"', '\'');
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'op':'add','path':'/a/1','value':9}            | {'a':[1,9,2.50,{'b/c':'x'}],'n':12345678901234567890}
          {'op':'add','path':'/a/-','value':null}         | {'a':[1,2.50,{'b/c':'x'},null],'n':12345678901234567890}
          {'op':'replace','path':'/a/2/b~1c','value':'y'} | {'a':[1,2.50,{'b/c':'y'}],'n':12345678901234567890}
          {'op':'replace','path':'','value':{}}           | {}
          {'op':'remove','path':'/a/0'}                   | {'a':[2.50,{'b/c':'x'}],'n':12345678901234567890}
          {'op':'remove','path':'/n'}                     | {'a':[1,2.50,{'b/c':'x'}],'n':null}
          {'op':'move','from':'/a/0','path':'/a/2'}       | {'a':[2.50,{'b/c':'x'},1],'n':12345678901234567890}
          {'op':'copy','from':'/a/1','path':'/n'}         | {'a':[1,2.50,{'b/c':'x'}],'n':2.50}
          {'op':'test','path':'/a','value':[1.0,2.5,{'b/c':'x'}]} | {'a':[1,2.50,{'b/c':'x'}],'n':12345678901234567890}
          """)
  void performs(String operation, String expected) {
    assertThat(apply("[" + operation + "]")).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          [{'op':'add','path':'/a/4','value':1}]                   | PATCH_FAILED
          [{'op':'add','path':'/a/01','value':1}]                  | PATCH_FAILED
          [{'op':'add','path':'/n/x','value':1}]                   | PATCH_FAILED
          [{'op':'replace','path':'/none','value':1}]              | PATCH_FAILED
          [{'op':'remove','path':'/a/-'}]                          | PATCH_FAILED
          [{'op':'test','path':'/n','value':12345678901234567891}] | PATCH_FAILED
          [{'op':'test','path':'/a/0','value':'1'}]                | PATCH_FAILED
          [{'op':'move','from':'/a','path':'/a/2/x'}]              | BAD_REQUEST
          [{'op':'add','path':'a','value':1}]                      | BAD_REQUEST
          [{'op':'add','path':'/a'}]                               | BAD_REQUEST
          [{'op':'add','op':'remove','path':'/a'}]                 | BAD_REQUEST
          [{'op':'merge','path':'/a'}]                             | BAD_REQUEST
          [7]                                                      | BAD_REQUEST
          {'op':'remove','path':'/a'}                              | BAD_REQUEST
          """)
  void refuses(String patch, Problem.Kind kind) {
    assertThat(catchThrowableOfType(Problem.class, () -> apply(patch)).kind()).isEqualTo(kind);
  }

  @Test
  void refusesToDoubleTheDocumentWithoutEnd() {
    String doubling = Collections.nCopies(60, "{'op':'copy','from':'/a','path':'/a/-'}").toString();
    assertThatThrownBy(() -> apply(doubling)).hasMessageContaining("copies more");
  }
}
