package io.reldas.core.internal.engine;

/** What a statement does to a row. */
public enum WriteKind {
  INSERT,
  UPDATE,
  DELETE
}
