package io.reldas.pdo.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.pdo.ChildJvm;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Short seeded runs of Jazzer; {@code -Dpdo.fuzz=SECONDS} makes each a long one. */
@EnabledOnOs(OS.LINUX)
class FuzzTest {
  @TempDir Path folder;

  @Test
  void scanner() throws Exception {
    fuzz(
        ScannerTarget.class,
        "? ?? ?1 :a :: ' E' q'[ ]' -- /* */ // # $$ $t$ @a ` [ ; CREATE ATOMIC EXECUTE AS");
  }

  @Test
  void dsnParser() throws Exception {
    fuzz(
        DsnTarget.class,
        "host= port= dbname= Server= Database= DSN= Driver= HOSTNAME= Dbq= service= ; ;; ' { }}"
            + " [::1] inet:// tcp: db2 postgres mysql access");
  }

  private void fuzz(Class<?> target, String words) throws Exception {
    Path dictionary =
        Files.write(
            folder.resolve("words"),
            Stream.of(words.split(" ")).map(word -> '"' + word + '"').toList());
    Integer seconds = Integer.getInteger("pdo.fuzz");
    ChildJvm run =
        ChildJvm.run(
            entry -> entry.endsWith("classes") || entry.matches(".*(jazzer|slf4j-api).*"),
            List.of(
                "-XX:+EnableDynamicAgentLoading",
                "-XX:+IgnoreUnrecognizedVMOptions",
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + target.getName(),
                "--instrumentation_includes=io.reldas.pdo.**",
                "--custom_hook_includes=io.reldas.pdo.**",
                "--reproducer_path=" + folder,
                "-artifact_prefix=" + folder + "/",
                "-dict=" + dictionary,
                "-max_len=300",
                "-timeout=20",
                seconds == null ? "-seed=1" : "-seed=0",
                seconds == null ? "-runs=10000" : "-max_total_time=" + seconds));
    List<String> report =
        run.output()
            .lines()
            .filter(line -> !line.matches("#\\d+\\s+(NEW|REDUCE|pulse).*|INFO.*|\".*"))
            .toList();
    assertThat(run.exitCode()).as(String.join("\n", report)).isZero();
    assertThat(report).anyMatch(line -> line.startsWith("Done "));
    System.out.println(target.getSimpleName() + ": " + report.get(report.size() - 1));
  }
}
