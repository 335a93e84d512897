package io.reldas.benchmarks;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The project's layers. It stands in this module because that is built last. */
class ArchitectureTest {
  private static final Map<String, List<String>> MODULES = new LinkedHashMap<>();

  static {
    MODULES.put("das-metadata", List.of("io.reldas", "io.reldas.metadata.."));
    MODULES.put("das-pdo", List.of("io.reldas.pdo.."));
    MODULES.put(
        "das-core",
        Stream.of("graph", "core", "emf", "hibernate", "jackson", "records")
            .map(name -> "io.reldas." + name + "..")
            .toList());
    MODULES.put("das-scenarios", List.of("io.reldas.scenarios.."));
    MODULES.put("das-service", List.of("io.reldas.cli..", "io.reldas.http.."));
    MODULES.put("das-benchmarks", List.of("io.reldas.benchmarks.."));
  }

  private static final Map<String, JavaClasses> CLASSES = new HashMap<>();

  @Test
  void aModuleKeepsToItsPackagesAndDependsOnlyOnThoseAbove() {
    List<String> below = new ArrayList<>(MODULES.values().stream().flatMap(List::stream).toList());
    MODULES.forEach(
        (module, packages) -> {
          below.removeAll(packages);
          noClasses()
              .should()
              .resideOutsideOfPackages(packages.toArray(String[]::new))
              .check(classes(module));
          if (!below.isEmpty()) {
            forbid(module, "io.reldas..", below.toArray(String[]::new));
          }
        });
    forbid("das-pdo", "io.reldas..", "io.reldas", "io.reldas.metadata..");
  }

  @Test
  void theGraphHasNoSqlInIt() {
    forbid(
        "das-core",
        "io.reldas.graph..",
        "io.reldas.core..",
        "io.reldas.pdo..",
        "javax.sql..",
        "io.reldas.metadata.internal.catalog..");
    noClasses()
        .that()
        .resideInAPackage("io.reldas.graph..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("java\\.sql\\.(?!Date$|Time$|Timestamp$).*")
        .check(classes("das-core"));
  }

  @Test
  void planningNeedsNoDatabase() {
    forbid(
        "das-core",
        "io.reldas.core.internal.plan..",
        "java.sql..",
        "io.reldas.core.internal.session..",
        "io.reldas.core.internal.write..");
  }

  @Test
  void hibernateStaysBehindTheDialects() {
    noClasses()
        .that()
        .resideOutsideOfPackages("io.reldas.core.internal.dialect..", "io.reldas.hibernate..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.hibernate..")
        .check(classes("das-core"));
  }

  @Test
  void theFacesUseOnlyTheServicesPublicApi() {
    forbid("das-scenarios", "io.reldas..", "io.reldas..internal..");
    forbid("das-service", "io.reldas..", "io.reldas.core.internal..");
  }

  private static void forbid(String module, String from, String... to) {
    noClasses()
        .that()
        .resideInAPackage(from)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(to)
        .check(classes(module));
  }

  private static JavaClasses classes(String module) {
    return CLASSES.computeIfAbsent(
        module,
        name -> new ClassFileImporter().importPath(Path.of("..", name, "target", "classes")));
  }
}
