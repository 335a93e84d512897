package io.reldas.testing;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** A {@link DatabaseTest} that runs on Derby and Firebird as well. */
@Retention(RetentionPolicy.RUNTIME)
@DatabaseTest({
  Engine.H2,
  Engine.SQLITE,
  Engine.POSTGRESQL,
  Engine.MARIADB,
  Engine.MYSQL,
  Engine.DERBY,
  Engine.FIREBIRD
})
public @interface AllEngines {}
