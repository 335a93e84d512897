package io.reldas.example;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class IntegrationPageTest {
  @Test
  void everyJavaExampleIsCodeThatTestsRun() throws IOException {
    StringBuilder sources = new StringBuilder();
    for (String folder : List.of("src", "../das-core/src/test")) {
      try (Stream<Path> files = Files.walk(Path.of(folder))) {
        for (Path file : files.filter(each -> each.toString().endsWith(".java")).toList()) {
          sources.append(unindented(Files.readString(file)));
        }
      }
    }
    List<String> examples =
        Pattern.compile("```java\\R(.*?)```", Pattern.DOTALL)
            .matcher(Files.readString(Path.of("../docs/integration.md")))
            .results()
            .map(block -> unindented(block.group(1)))
            .toList();
    assertThat(examples).isNotEmpty().allMatch(example -> sources.indexOf(example) >= 0);
  }

  private static String unindented(String code) {
    return code.lines().map(String::strip).collect(Collectors.joining("\n"));
  }
}
