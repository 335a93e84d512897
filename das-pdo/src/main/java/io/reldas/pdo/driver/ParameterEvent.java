package io.reldas.pdo.driver;

/** The moments at which {@link PdoDriver#onParameter} is called, in order. */
public enum ParameterEvent {
  /** A name or position was resolved to its placeholder. */
  NORMALIZE,
  /** The parameter is being bound; its value is not read yet. */
  ALLOC,
  /** Its value was read, and the statement is about to run. */
  EXEC_PRE,
  /** The statement ran; an OUT parameter has its value. */
  EXEC_POST,
  /** A bound column is about to be read. */
  FETCH_PRE,
  /** A bound column has its value. */
  FETCH_POST,
  /** The binding was replaced, or its statement closed. */
  FREE
}
