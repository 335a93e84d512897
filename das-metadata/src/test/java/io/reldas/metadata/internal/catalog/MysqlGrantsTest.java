package io.reldas.metadata.internal.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MysqlGrantsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          true  | GRANT ALL PRIVILEGES ON *.* TO 'u'@'%'
          true  | GRANT USAGE ON *.* TO `u`@`%`;GRANT SELECT, TRIGGER ON `my_db`.* TO `u`@`%`
          true  | GRANT TRIGGER ON `my\\_db`.* TO `u`@`%`;GRANT SELECT ON `other%`.* TO `u`@`%`
          true  | GRANT SELECT (`a`, `b`), TRIGGER ON "my_db"."t" TO "u"@"%"
          false | GRANT TRIGGER ON `my_db`.`other` TO `u`@`%`;GRANT `TRIGGER`@`%` TO `u`@`%`
          false | GRANT SELECT (`a`, `TRIGGER`, `b`) ON `my_db`.`t` TO `u`@`%`
          false | GRANT TRIGGER ON *.* TO `u`@`%`;REVOKE TRIGGER ON `my_db`.* FROM `u`@`%`
          false | GRANT TRIGGER ON `my_db`.* TO `u`@`%`;GRANT SELECT ON `my\\_d%`.* TO `u`@`%`
          false | GRANT TRIGGER ON `my%`.* TO `u`@`%`
          false | GRANT ALL PRIVILEGES ON PROCEDURE `my_db`.`t` TO `u`@`%`
          """)
  void aRightCountsOnlyWhereItIsCertain(boolean certain, String lines) {
    MysqlGrants grants =
        new MysqlGrants(List.of(lines.split(";", -1)), new TableName("my_db", "t"));
    assertThat(grants.has("TRIGGER")).isEqualTo(certain);
  }
}
