package io.reldas.graph.internal.value;

import io.reldas.DasException;

/** A value does not fit a type. Callers add which property it was meant for. */
public final class ConversionException extends DasException {
  private static final long serialVersionUID = 1L;

  /** The message says what the value is not. */
  public ConversionException(String message) {
    super(message);
  }
}
