package io.reldas.pdo;

/** The attributes of the {@code oci:} driver: labels that Oracle shows for the session. */
public final class Oci {
  /** What the application is doing. */
  public static final Attribute<String> ACTION = Attribute.of("ACTION", String.class);

  /** The part of the application that is running. */
  public static final Attribute<String> MODULE = Attribute.of("MODULE", String.class);

  /** Whom the session works for. */
  public static final Attribute<String> CLIENT_IDENTIFIER =
      Attribute.of("CLIENT_IDENTIFIER", String.class);

  /** Any further text. */
  public static final Attribute<String> CLIENT_INFO = Attribute.of("CLIENT_INFO", String.class);

  private Oci() {}
}
