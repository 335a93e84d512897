package io.reldas.cli;

import org.jspecify.annotations.Nullable;

/** The person at the keyboard. */
interface Terminal {
  /** A line typed without echo; null if none can be read. */
  @Nullable String readSecret(String prompt);
}
