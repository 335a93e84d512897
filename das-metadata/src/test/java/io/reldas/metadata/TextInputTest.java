package io.reldas.metadata;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.DasException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextInputTest {
  private static final String TEXT = "root: größe\r\n\uD83D\uDE00";

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void decodesWithOrWithoutAMark(String charset) throws IOException {
    assertThat(TextInput.decode(TEXT.getBytes(charset), "x")).isEqualTo(TEXT);
    assertThat(TextInput.decode(("\uFEFF" + TEXT).getBytes(charset), "x")).isEqualTo(TEXT);
  }

  @Test
  void refusesALegacyCodePage() {
    assertThatThrownBy(
            () -> TextInput.decode("a\nö: b".getBytes(StandardCharsets.ISO_8859_1), "model.yaml"))
        .hasMessage(
            "model.yaml is not valid UTF-8: byte 0xF6 on line 2 cannot be decoded. Save it as"
                + " UTF-8.");
  }

  @Test
  void readsUpToTheLimit(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("f"), "12345");
    assertThat(TextInput.read(file, 5)).isEqualTo("12345");
    assertThatThrownBy(() -> TextInput.read(file, 4)).hasMessageContaining("limit of 4 bytes");
    assertThatThrownBy(() -> TextInput.read(folder.resolve("absent"), 4))
        .hasMessageContaining("no such file");
    assertThatThrownBy(() -> TextInput.read(folder, 4)).isInstanceOf(DasException.class);
  }

  @Test
  void yamlScalarsStayTextAndMergesGiveWayToOwnKeys() {
    Map<String, Object> first = Map.of("on", "no", "port", "010");
    assertThat(TextInput.parseYaml("a: &a {on: no, port: 010}\nb: {<<: *a, port: !!int 2}", "x"))
        .isEqualTo(Map.of("a", first, "b", Map.of("on", "no", "port", "2")));
    assertThat(TextInput.parseYaml("# nothing", "x")).isNull();
  }

  @Test
  void onlyMetadataJoinsAValueThatYamlSplitAtAComma() {
    assertThat(TextInput.parseYaml("{a: f(1,2)}", "x")).hasToString("{a=f(1, 2)=null}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "*hunter2",
        "!hunter2!x y",
        "'hunter2",
        "{<<: hunter2}",
        "{a: hunter2, a: 1}",
        "&a [hunter2, *a]"
      })
  void aYamlFaultGivesTheLineAndNoValue(String value) {
    assertThatThrownBy(() -> TextInput.parseYaml("user: me\npassword: " + value, "app.yaml"))
        .isExactlyInstanceOf(DasException.class)
        .hasMessageStartingWith("app.yaml, line 2: ")
        .hasMessageNotContaining("hunter2")
        .hasNoCause();
  }
}
