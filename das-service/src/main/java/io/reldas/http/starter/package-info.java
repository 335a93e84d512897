/** First settings for an existing database. */
@NullMarked
package io.reldas.http.starter;

import org.jspecify.annotations.NullMarked;
