package io.reldas.pdo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.testing.TestDatabase;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

public final class PdoAssertions {
  private PdoAssertions() {}

  public static Pdo open(TestDatabase db) {
    return Pdo.connect(db.dsn(), db.user(), db.password());
  }

  public static Pdo open(TestDatabase db, Options options) {
    return Pdo.connect(db.dsn(), db.user(), db.password(), options);
  }

  public static org.assertj.core.api.AbstractThrowableAssert<?, ? extends Throwable> assertState(
      String sqlState, ThrowingCallable call) {
    return assertThatThrownBy(call)
        .isInstanceOfSatisfying(
            PdoException.class,
            e -> assertThat(e.sqlState()).as(e.getMessage()).isEqualTo(sqlState));
  }
}
