package io.reldas.metadata.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class NamesTest {
  @Test
  void suggestsOnlyWhatIsClose() {
    List<String> names = List.of("id", "name", "department", "SN");
    assertThat(Names.nearest("nmae", names)).contains("name");
    assertThat(Names.nearest("Departments", names)).contains("department");
    assertThat(Names.nearest("sn", names)).contains("SN");
    assertThat(Names.nearest("salary", names)).isEmpty();
    assertThat(Names.nearest("id", List.of())).isEmpty();
  }
}
