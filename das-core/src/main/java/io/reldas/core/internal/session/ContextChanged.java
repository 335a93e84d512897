package io.reldas.core.internal.session;

/**
 * The connection turned out to be in another context than the session assumed, such as another
 * tenant's schema. The session now has the right catalog, and the work has to start again.
 */
public final class ContextChanged extends RuntimeException {
  private static final long serialVersionUID = 1L;

  ContextChanged() {
    super(null, null, true, false);
  }
}
