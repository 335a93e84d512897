package io.reldas.testing;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.Extension;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.extension.TestTemplateInvocationContext;
import org.junit.jupiter.api.extension.TestTemplateInvocationContextProvider;
import org.junit.platform.commons.support.AnnotationSupport;

/** Expands a {@link DatabaseTest} into one run per engine. */
final class DatabaseMatrix implements TestTemplateInvocationContextProvider {
  @Override
  public boolean supportsTestTemplate(ExtensionContext context) {
    return AnnotationSupport.isAnnotated(context.getTestMethod(), DatabaseTest.class);
  }

  @Override
  public Stream<TestTemplateInvocationContext> provideTestTemplateInvocationContexts(
      ExtensionContext context) {
    DatabaseTest test =
        AnnotationSupport.findAnnotation(context.getTestMethod(), DatabaseTest.class).orElseThrow();
    return Stream.of(test.value()).map(Run::new);
  }

  private static final class Run
      implements TestTemplateInvocationContext,
          ExecutionCondition,
          ParameterResolver,
          AfterEachCallback {
    private final Engine engine;
    private @Nullable TestDatabase database;

    Run(Engine engine) {
      this.engine = engine;
    }

    @Override
    public String getDisplayName(int index) {
      return engine.name();
    }

    @Override
    public List<Extension> getAdditionalExtensions() {
      return List.of(this);
    }

    @Override
    public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
      String chosen = System.getProperty("das.engines", engine.name()).toUpperCase(Locale.ROOT);
      boolean runs = engine.isAvailable() && List.of(chosen.split(",", -1)).contains(engine.name());
      if (runs) {
        return ConditionEvaluationResult.enabled(engine.name());
      }
      String reason =
          engine + " needs -D" + engine.property() + "=JDBC_URL and a place in das.engines";
      if (Boolean.getBoolean("das.requireAll")) {
        throw new IllegalStateException(reason);
      }
      return ConditionEvaluationResult.disabled(reason);
    }

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
      return parameter.getParameter().getType() == TestDatabase.class;
    }

    @Override
    public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
      if (database == null) {
        database = TestDatabase.create(engine);
      }
      return database;
    }

    @Override
    public void afterEach(ExtensionContext context) {
      if (database != null) {
        database.close();
      }
    }
  }
}
