/** Names and text files, as every module treats them. Not for users. */
@NullMarked
package io.reldas.metadata.internal;

import org.jspecify.annotations.NullMarked;
