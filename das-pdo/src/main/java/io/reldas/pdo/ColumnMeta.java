package io.reldas.pdo;

import org.jspecify.annotations.Nullable;

/**
 * What the JDBC driver knows of a result column.
 *
 * @param name the name that rows have for it
 * @param table its table, or the empty string
 * @param nativeType the engine's name for the type, in upper case and without a length
 * @param jdbcType a constant of {@link java.sql.Types}
 * @param precision the most digits, characters or bytes
 * @param scale the digits after the point
 * @param nullable null if unknown
 * @param generated whether the engine numbers it
 */
public record ColumnMeta(
    String name,
    String table,
    String nativeType,
    int jdbcType,
    int precision,
    int scale,
    @Nullable Boolean nullable,
    boolean generated) {}
