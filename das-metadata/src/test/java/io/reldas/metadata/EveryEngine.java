package io.reldas.metadata;

import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** A database test that runs on all six engines. */
@Retention(RetentionPolicy.RUNTIME)
@DatabaseTest({
  Engine.H2,
  Engine.SQLITE,
  Engine.POSTGRESQL,
  Engine.MARIADB,
  Engine.DERBY,
  Engine.FIREBIRD
})
public @interface EveryEngine {}
