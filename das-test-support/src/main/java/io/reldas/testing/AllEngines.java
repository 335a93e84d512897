package io.reldas.core;

import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Runs a test on the general path's two engines as well. */
@Retention(RetentionPolicy.RUNTIME)
@DatabaseTest({
  Engine.H2,
  Engine.SQLITE,
  Engine.POSTGRESQL,
  Engine.MARIADB,
  Engine.DERBY,
  Engine.FIREBIRD
})
@interface AllEngines {}
