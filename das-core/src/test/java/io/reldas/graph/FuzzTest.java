package io.reldas.graph;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.graph.internal.Graph;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FuzzTest {
  private static final String PATH =
      "#/order[region='EU']/line[2]/../line.0/kind/children[id=3]/note";

  private final Random random = new Random(7);

  private byte[] mutated(byte[] bytes) {
    byte[] copy = bytes.clone();
    for (int left = 1 + random.nextInt(3); left > 0; left--) {
      int at = random.nextInt(copy.length);
      switch (random.nextInt(4)) {
        case 0 -> copy[at] = (byte) random.nextInt();
        case 1 -> copy[at] += (byte) (random.nextInt(5) - 2);
        case 2 -> copy[at] = bytes[random.nextInt(bytes.length)];
        default -> System.arraycopy(copy, at + 1, copy, at, copy.length - at - 1);
      }
    }
    return copy;
  }

  private void assertSomePassAndSomeFail(int runs, byte[] seed, Predicate<byte[]> target) {
    int passed = 0;
    for (int i = 0; i < runs; i++) {
      passed += target.test(mutated(seed)) ? 1 : 0;
    }
    assertThat(passed).isBetween(1, runs - 1);
  }

  @Test
  void storedFormsWithARepairedChecksum() {
    for (Graph graph : List.of(FormatSamplesTest.values(), FormatSamplesTest.changes())) {
      assertSomePassAndSomeFail(
          5000, graph.toBytes(), bytes -> FuzzTargets.StoredForm.use(FuzzTargets.sealed(bytes)));
    }
  }

  /** The long run: {@code -Ddas.fuzz=SECONDS} for each target. Findings stay in target/fuzz. */
  @ParameterizedTest
  @ValueSource(strings = {"StoredForm", "PathSyntax", "Document"})
  @EnabledIfSystemProperty(named = "das.fuzz", matches = "\\d+")
  void jazzerFindsNothing(String target) throws Exception {
    Path folder = Path.of("target", "fuzz", target);
    Path corpus = Files.createDirectories(folder.resolve("corpus"));
    Files.write(corpus.resolve("values"), FormatSamplesTest.values().toBytes());
    Files.write(corpus.resolve("changes"), FormatSamplesTest.changes().toBytes());
    Files.writeString(corpus.resolve("document"), FormatSamplesTest.changes().toJson());
    Files.writeString(corpus.resolve("path"), PATH);
    Path log = folder.resolve("log");
    Process jazzer =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-cp",
                System.getProperty("java.class.path"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + FuzzTargets.class.getName() + "$" + target,
                "--instrumentation_includes=io.reldas.**",
                "--reproducer_path=" + folder,
                "-artifact_prefix=" + folder + "/",
                "-max_total_time=" + System.getProperty("das.fuzz"),
                "-timeout=20",
                corpus.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(jazzer.waitFor()).as("Jazzer's exit code; see %s", log).isZero();
    } finally {
      jazzer.destroyForcibly();
    }
  }

  @Test
  void paths() {
    assertSomePassAndSomeFail(
        10_000,
        PATH.getBytes(UTF_8),
        bytes -> FuzzTargets.PathSyntax.follow(new String(bytes, UTF_8)));
  }

  @Test
  void documents() {
    assertSomePassAndSomeFail(
        3000,
        FormatSamplesTest.changes().toJson().getBytes(UTF_8),
        bytes -> FuzzTargets.Document.update(new String(bytes, UTF_8)));
  }
}
