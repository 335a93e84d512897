package io.reldas.outside;

import static io.reldas.pdo.PdoAssertions.assertState;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.pdo.Attribute;
import io.reldas.pdo.ErrorInfo;
import io.reldas.pdo.ErrorMode;
import io.reldas.pdo.FetchMode;
import io.reldas.pdo.Options;
import io.reldas.pdo.Pdo;
import io.reldas.pdo.PdoStatement;
import io.reldas.pdo.Ref;
import io.reldas.pdo.driver.PdoDriver;
import io.reldas.pdo.driver.PdoDrivers;
import java.util.List;
import org.junit.jupiter.api.Test;

class OutsideDriverTest {
  @Test
  void convertsValuesAndSeesEveryEvent() {
    LedgerDriver.EVENTS.clear();
    try (Pdo pdo = Pdo.connect("ledger:book=events")) {
      PdoStatement statement = pdo.prepare("SELECT CAST(:sum AS DECIMAL(5, 2)) AS total");
      statement.bindValue("sum", new LedgerDriver.Cents(150));
      statement.bindColumn(1, Ref.of(String.class));
      statement.execute();
      statement.fetch();
    }
    assertThat(LedgerDriver.EVENTS)
        .containsExactly(
            "NORMALIZE sum=null",
            "ALLOC sum=null",
            "EXEC_PRE sum=Cents[amount=150]",
            "EXEC_POST sum=null",
            "FETCH_PRE TOTAL=null",
            "FETCH_POST TOTAL=1.50",
            "FREE sum=null");
  }

  @Test
  void itsFailuresFollowTheErrorMode() {
    try (Pdo pdo =
        Pdo.connect("ledger:", null, null, Options.of(Attribute.ERRMODE, ErrorMode.SILENT))) {
      PdoStatement statement = pdo.prepare("SELECT ?");
      assertThat(statement.execute(List.of(new LedgerDriver.Cents(-1)))).isFalse();
      assertThat(statement.errorInfo()).isEqualTo(new ErrorInfo("22003", 77, "No debts"));
    }
  }

  @Test
  void itsAttributesResetAndLivenessServeThePool() {
    Options pooled = Options.of(Attribute.PERSISTENT, true).with(Attribute.POOL_SIZE, 1);
    try {
      try (Pdo pdo =
          Pdo.connect("ledger:book=pool", null, null, pooled.with(LedgerDriver.CLERK, "ann"))) {
        assertThat(pdo.query("SELECT @clerk").fetchColumn()).contains("ann");
        pdo.exec("SET @mark = 1");
      }
      try (Pdo pdo = Pdo.connect("ledger:book=pool", null, null, pooled)) {
        assertThat(pdo.getAttribute(LedgerDriver.CLERK)).contains("nobody");
        assertThat(pdo.query("SELECT @clerk, @mark").fetch(FetchMode.NUM).orElseThrow())
            .containsExactly(null, 1L);
      }
      LedgerDriver.FAIL_NEXT_CHECK.set(true);
      try (Pdo pdo = Pdo.connect("ledger:book=pool", null, null, pooled)) {
        assertThat(pdo.query("SELECT @mark").fetchColumn()).isEmpty();
      }
    } finally {
      Pdo.closePersistentConnections();
    }
  }

  private static PdoDriver named(String name, int version) {
    return new LedgerDriver() {
      @Override
      public String name() {
        return name;
      }

      @Override
      public int apiVersion() {
        return version;
      }
    };
  }

  @Test
  void registersByHand() {
    assertThatThrownBy(() -> PdoDrivers.register(named("journal", 2)))
        .hasMessageContaining("API version 2");
    assertThatThrownBy(() -> PdoDrivers.register(named("pgsql", 1)))
        .hasMessageContaining("already");
    PdoDrivers.register(named("journal", 1));
    assertThat(Pdo.getAvailableDrivers()).contains("journal", "ledger");
    try (Pdo pdo = Pdo.connect("journal:")) {
      assertThat(PdoDrivers.unregister("journal")).isTrue();
      assertThat(pdo.getAttribute(Attribute.DRIVER_NAME)).contains("journal");
    }
    assertState("IM002", () -> Pdo.connect("journal:"));
  }
}
