package io.reldas.pdo;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of a call.
 *
 * @param sqlState five characters; {@code 00000} for success, class {@code IM} from this layer
 * @param nativeCode the engine's own error number, or null if it gave none
 * @param message what went wrong, or null after success
 */
public record ErrorInfo(String sqlState, @Nullable Integer nativeCode, @Nullable String message)
    implements Serializable {
  /** No error. */
  public static final ErrorInfo NONE = new ErrorInfo("00000", null, null);
}
