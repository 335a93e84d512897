package io.reldas.scenarios;

import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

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
