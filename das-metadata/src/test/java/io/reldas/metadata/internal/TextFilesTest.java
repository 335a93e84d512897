package io.reldas.metadata.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.DasException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextFilesTest {
  private static final String TEXT = "root: größe\r\n\uD83D\uDE00";

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void decodesWithOrWithoutAMark(String charset) throws IOException {
    assertThat(TextFiles.decode(TEXT.getBytes(charset), "x")).isEqualTo(TEXT);
    assertThat(TextFiles.decode(("\uFEFF" + TEXT).getBytes(charset), "x")).isEqualTo(TEXT);
  }

  @Test
  void refusesALegacyCodePage() {
    assertThatThrownBy(
            () -> TextFiles.decode("a\nö: b".getBytes(StandardCharsets.ISO_8859_1), "model.yaml"))
        .hasMessage(
            "model.yaml is not valid UTF-8: byte 0xF6 on line 2 cannot be decoded. Save it as"
                + " UTF-8.");
  }

  @Test
  void readsUpToTheLimit(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("f"), "12345");
    assertThat(TextFiles.read(file, 5)).isEqualTo("12345");
    assertThatThrownBy(() -> TextFiles.read(file, 4)).hasMessageContaining("limit of 4 bytes");
    assertThatThrownBy(() -> TextFiles.read(folder.resolve("absent"), 4))
        .hasMessageContaining("no such file");
    assertThatThrownBy(() -> TextFiles.read(folder, 4)).isInstanceOf(DasException.class);
  }
}
