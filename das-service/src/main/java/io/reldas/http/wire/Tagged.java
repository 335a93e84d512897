package io.reldas.http.wire;

import org.jspecify.annotations.Nullable;

/**
 * A JSON body with the entity tag of the state it shows.
 *
 * @param tag without quotes; null if that state could not be stored
 */
public record Tagged(String json, @Nullable String tag) {}
