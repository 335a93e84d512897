/** A Spring Boot application that keeps a graph in the web session between requests. */
@NullMarked
package io.reldas.example;

import org.jspecify.annotations.NullMarked;
