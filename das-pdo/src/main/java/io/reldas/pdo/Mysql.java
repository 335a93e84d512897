package io.reldas.pdo;

import java.nio.file.Path;

/** The attributes of the {@code mysql:} driver. They take effect only at connect. */
public final class Mysql {
  /** SQL to run on each new connection, and after each reset of a persistent one. */
  public static final Attribute<String> INIT_COMMAND = Attribute.of("INIT_COMMAND", String.class);

  /** Whether an UPDATE counts the rows it matched; by default, as in PHP, those it changed. */
  public static final Attribute<Boolean> FOUND_ROWS = Attribute.of("FOUND_ROWS", Boolean.class);

  /** Whether one call may hold several statements; by default it may. */
  public static final Attribute<Boolean> MULTI_STATEMENTS =
      Attribute.of("MULTI_STATEMENTS", Boolean.class);

  /** Whether {@code LOAD DATA LOCAL} may read this machine's files; by default it may not. */
  public static final Attribute<Boolean> LOCAL_INFILE = Attribute.of("LOCAL_INFILE", Boolean.class);

  /** Whether traffic is compressed. Not together with {@link #LOCAL_INFILE}. */
  public static final Attribute<Boolean> COMPRESS = Attribute.of("COMPRESS", Boolean.class);

  /** A PEM file of trusted certificates. Any SSL attribute makes TLS required. */
  public static final Attribute<Path> SSL_CA = Attribute.of("SSL_CA", Path.class);

  /** A PKCS #12 file with the client's certificate and key. */
  public static final Attribute<Path> SSL_KEY_STORE = Attribute.of("SSL_KEY_STORE", Path.class);

  /** The password of {@link #SSL_KEY_STORE}. */
  public static final Attribute<String> SSL_KEY_STORE_PASSWORD =
      Attribute.of("SSL_KEY_STORE_PASSWORD", String.class);

  /** The permitted cipher suites by their Java names, separated by commas. */
  public static final Attribute<String> SSL_CIPHER = Attribute.of("SSL_CIPHER", String.class);

  /** False accepts any server certificate. */
  public static final Attribute<Boolean> SSL_VERIFY_SERVER_CERT =
      Attribute.of("SSL_VERIFY_SERVER_CERT", Boolean.class);

  private Mysql() {}
}
