package io.reldas.pdo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.pdo.driver.JdbcTarget;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Nothing here connects. */
class DsnTranslationTest {
  private static JdbcTarget translate(String dsn) {
    return Connector.parse(dsn, "ann", "pw", Options.NONE).target();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          pgsql:host=db;port=6432;dbname=shop | jdbc:postgresql://db:6432/shop | user=ann
          PGSQL:dbname = shop Host=db user=bob | jdbc:postgresql://db:5432/shop | user=bob
          pgsql:host=::1;dbname='a b?x=1&y/';password='p;\\'w' | jdbc:postgresql://[::1]:5432/a%20b%3Fx%3D1%26y%2F | password=p;'w
          pgsql:host=a,b;port=1,2;target_session_attrs=read-write | jdbc:postgresql://a:1,b:2/ | targetServerType=primary
          pgsql:sslmode=verify-full | jdbc:postgresql://localhost:5432/ | sslmode=verify-full
          mysql:host=db; port=3307; dbname=a?b;;c;charset=utf8 | jdbc:mariadb://db:3307/ | database=a?b;c
          mysql:host=db:3308;user=bob | jdbc:mariadb://db:3308/ | user=ann
          mysql:sslmode=verify-ca;ssl_ca=ca.pem | jdbc:mariadb://localhost:3306/ | sslMode=verify-ca serverSslCert=ca.pem
          mysql:ssl_ca=ca.pem | jdbc:mariadb://localhost:3306/ | sslMode=verify-full
          mysql:unix_socket=/run/my.sock | jdbc:mariadb://localhost:3306/ | localSocket=/run/my.sock
          sqlite:/srv/shop.db | jdbc:sqlite:/srv/shop.db | busy_timeout=60000
          sqlite: | jdbc:sqlite: | busy_timeout=60000
          sqlite:file:shop.db?mode=ro | jdbc:sqlite:file:shop.db?mode=ro | busy_timeout=60000
          h2:mem:x;DB_CLOSE_DELAY=-1 | jdbc:h2:mem:x;DB_CLOSE_DELAY=-1 | password=pw
          sqlsrv:Server=db,1521;Database={a;b}}} | jdbc:sqlserver:// | serverName=db portNumber=1521 databaseName=a;b}
          sqlsrv:Server=(local)\\EXPRESS;Encrypt=0;APP=x;TraceOn=1 | jdbc:sqlserver:// | serverName=localhost instanceName=EXPRESS encrypt=false applicationName=x
          dblib:host=db:1444;dbname=shop;secure=1 | jdbc:sqlserver:// | serverName=db portNumber=1444 databaseName=shop
          mssql:appname=x | jdbc:sqlserver:// | serverName=127.0.0.1 applicationName=x
          sybase:host=db;dbname=shop | jdbc:jtds:sybase://db:5000 | databaseName=shop
          oci:dbname=shop | jdbc:oracle:thin:@shop | user=ann
          oci:dbname=//db:1521/shop;charset=AL32UTF8 | jdbc:oracle:thin:@//db:1521/shop | user=ann
          oci:dbname=(DESCRIPTION=(ADDRESS=(HOST=db))) | jdbc:oracle:thin:@(DESCRIPTION=(ADDRESS=(HOST=db))) | user=ann
          ibm:DSN=SHOP | jdbc:db2:SHOP | user=ann
          ibm:SHOP | jdbc:db2:SHOP | user=ann
          ibm:DRIVER={IBM DB2 ODBC DRIVER};DATABASE=shop;HOSTNAME=db;PORT=5;PROTOCOL=TCPIP;UID=bob; | jdbc:db2://db:5/shop | user=bob
          odbc:DRIVER={IBM DB2 ODBC DRIVER};HOSTNAME=db;DATABASE=shop;PWD={a;b} | jdbc:db2://db:50000/shop | password=a;b
          odbc:Driver={ODBC Driver 18 for SQL Server};Server=tcp:db,7 | jdbc:sqlserver:// | serverName=db portNumber=7
          odbc:Driver=PostgreSQL Unicode;Server=db;Database={a' b} | jdbc:postgresql://db:5432/a%27%20b | user=ann
          odbc:Driver=MariaDB;Server=db;Port=9;Database={a;b} | jdbc:mariadb://db:9/ | database=a;b
          odbc:Driver={Microsoft Access Driver (*.mdb)};Dbq=C:\\shop.mdb;Uid=Admin | jdbc:ucanaccess://C:\\shop.mdb | user=Admin
          firebird:dbname=/srv/shop.fdb | jdbc:firebird://localhost:3050//srv/shop.fdb | encoding=UTF8
          firebird:dbname=C:\\shop.fdb;role=r | jdbc:firebird://localhost:3050/C:\\shop.fdb | roleName=r
          firebird:dbname=db/3051:/srv/shop.fdb;charset=utf-8;dialect=1 | jdbc:firebird://db:3051//srv/shop.fdb | encoding=UTF8 sqlDialect=1
          firebird:dbname=inet://db:7/shop | jdbc:firebird://db:7/shop | user=ann
          informix:host=db; service=9800; database=shop; server=ids; protocol=onsoctcp; EnableScrollableCursors=1 | jdbc:informix-sqli://db:9800/shop | INFORMIXSERVER=ids
          cubrid:dbname=shop;host=db;port=30000 | jdbc:cubrid:db:30000:shop::: | user=ann
          """)
  void translates(String dsn, String url, String properties) {
    JdbcTarget target = translate(dsn);
    assertThat(target.url()).isEqualTo(url);
    for (String property : properties.split(" ")) {
      assertThat(target.properties())
          .containsEntry(property.split("=")[0], property.split("=", 2)[1]);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          pgsql:host=db/x?socketFactory=y | host must be
          pgsql:host=/run/postgresql | Unix sockets
          pgsql:port=70000 | port must be
          pgsql:sslmod=require | key number 1
          mysql:host=db/?allowLocalInfile=true | host must be
          mysql:sslmode=prefer | sslmode must be
          mysql:dbname | expected key=value
          sqlsrv:Database=shop | Server is required
          sqlsrv:Server=db;Encrypt=maybe | must be 1, 0
          sqlsrv:Server=db;TransactionIsolation=x | must name a level
          oci:dbname=shop?TNS_ADMIN=x | dbname must be
          ibm:DATABASE=shop:traceFile=x;HOSTNAME=db | may hold only
          informix:DSN=absent | pdo.dsn.absent
          odbc:Driver=Other | jdbc: URL
          firebird:dbname=shop?x=y | question mark
          cubrid:dbname=shop:dba | may hold only
          postgres:host=db | pgsql
          """)
  void refuses(String dsn, String reason) {
    assertThatThrownBy(() -> translate(dsn))
        .isInstanceOf(PdoException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void settingsWithoutAPropertyBecomeStatements() {
    assertThat(
            translate(
                    "sqlsrv:Server=db;QuotedId=false;TransactionIsolation=PDO::SQLSRV_TXN_READ_COMMITTED")
                .setup())
        .containsExactly(
            "SET QUOTED_IDENTIFIER OFF", "SET TRANSACTION ISOLATION LEVEL READ COMMITTED");
    assertThat(translate("oci:").url()).startsWith("jdbc:oracle:thin:@");
  }

  @Test
  void anySslAttributeRequiresVerifiedTls() throws SQLException {
    JdbcTarget target =
        Connector.parse(
                "mysql:host=db;dbname=a&b", null, null, Options.of(Mysql.SSL_CA, Path.of("ca.pem")))
            .target();
    Properties properties = new Properties();
    properties.putAll(target.properties());
    org.mariadb.jdbc.Configuration read =
        org.mariadb.jdbc.Configuration.parse(target.url(), properties);
    assertThat(List.of(read.sslMode().name(), read.serverSslCert(), read.database()))
        .containsExactly("VERIFY_FULL", "ca.pem", "a&b");
    assertThat(read.nonMappedOptions().stringPropertyNames())
        .isSubsetOf(target.properties().keySet());
  }
}
