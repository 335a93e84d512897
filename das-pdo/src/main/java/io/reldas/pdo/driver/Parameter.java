package io.reldas.pdo.driver;

import io.reldas.pdo.ParamType;
import org.jspecify.annotations.Nullable;

/**
 * A parameter or bound column.
 *
 * @param position counted from 1
 * @param name without the colon; null if it has none
 * @param type what the caller asked for
 * @param value null for NULL, and where the value is not known yet
 */
public record Parameter(
    int position, @Nullable String name, ParamType type, @Nullable Object value) {}
