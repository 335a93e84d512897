package io.reldas.testing;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.TestTemplate;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Runs a test once per engine, with an empty {@link TestDatabase} as a parameter of the test and of
 * its {@code @BeforeEach} methods. An engine without a server is reported as skipped, or fails
 * under {@code -Ddas.requireAll=true}. {@code -Ddas.engines=h2,sqlite} narrows a run.
 */
@Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
@Retention(RetentionPolicy.RUNTIME)
@TestTemplate
@ExtendWith(DatabaseMatrix.class)
public @interface DatabaseTest {
  /** The engines to run on. */
  Engine[] value() default {
    Engine.H2, Engine.SQLITE, Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL
  };
}
