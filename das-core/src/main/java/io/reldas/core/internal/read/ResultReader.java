package io.reldas.core.internal.read;

import io.reldas.DasException;
import io.reldas.core.RowLimitException;
import io.reldas.core.internal.dialect.ValueCodec;
import io.reldas.core.internal.dialect.ValueReader;
import io.reldas.core.internal.mapping.Conversion;
import io.reldas.core.internal.mapping.MappedColumn;
import io.reldas.core.internal.mapping.TableMapping;
import io.reldas.core.internal.read.TableReader.Cell;
import io.reldas.core.internal.session.Session;
import io.reldas.graph.internal.Node;
import io.reldas.metadata.Table;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Passes once over each result of a query, and stages an object per key. */
final class ResultReader {
  private final Session session;
  private final Staging staging;
  private final QuerySpec query;
  private final KnownQuery known;
  private final long maxRows;
  private long rows;
  private int results;
  private int columns;
  private boolean selfContained = true;

  ResultReader(Session session, Staging staging, QuerySpec query, KnownQuery known, long maxRows) {
    this.session = session;
    this.staging = staging;
    this.query = query;
    this.known = known;
    this.maxRows = maxRows;
  }

  /** How many rows have been read. */
  long rows() {
    return rows;
  }

  /**
   * Whether the rows were all there was to read: no cursor among them, and no column that may be
   * read again.
   */
  boolean isSelfContained() {
    return selfContained;
  }

  /** Reads every result set of an executed statement. */
  void readAll(Statement statement) throws SQLException {
    for (boolean more = true;
        more;
        more = statement.getMoreResults() || statement.getUpdateCount() != -1) {
      ResultSet result = statement.getResultSet();
      if (result != null) {
        read(result);
      }
    }
    if (results == 0) {
      throw new DasException(
          "The statement ran, but returned no result set; a graph is read from a query. If it"
              + " wrote, check whether that was committed",
          query.sql(),
          null);
    }
  }

  /** Reads again by key whatever the results gave only roughly. */
  void completeLossyColumns() {
    for (Staging.Shelf shelf : staging.shelves.values()) {
      if (shelf.lossy.isEmpty()) {
        continue;
      }
      TableMapping mapping = session.map(shelf.extent.type);
      List<@Nullable Object[]> keys = shelf.nodes.stream().map(node -> node.slots).toList();
      FetchedRows exact = new RowFetcher(session, mapping).byKey(keys, shelf.lossy, false);
      for (Node node : shelf.nodes) {
        @Nullable Object[] row = exact.get(node.slots);
        for (int slot = shelf.lossy.nextSetBit(0);
            slot >= 0;
            slot = shelf.lossy.nextSetBit(slot + 1)) {
          MappedColumn column = mapping.column(slot);
          Object rough = node.slots[slot];
          Object whole = row == null ? null : row[slot];
          if (rough == Unreadable.VALUE) {
            node.slots[slot] = whole == null ? null : column.toSlot(whole);
          } else if (rough != null
              && whole != null
              && session.dialect.codec().agrees(column.original(rough), whole)) {
            node.slots[slot] = column.toSlot(whole);
          }
        }
      }
    }
  }

  private enum Unreadable {
    VALUE
  }

  private void read(ResultSet result) throws SQLException {
    ResultSetMetaData metadata = result.getMetaData();
    if (metadata.getColumnCount() > 0 && metadata.getColumnType(1) == Types.REF_CURSOR) {
      readCursors(result, metadata.getColumnCount());
      return;
    }
    TableReader[] tables = tableReaders(metadata);
    results++;
    while (result.next()) {
      if (++rows > maxRows) {
        throw new RowLimitException(maxRows, query.sql());
      }
      for (TableReader table : tables) {
        table.read(result);
      }
    }
  }

  /** PostgreSQL's routines return their result sets as cursors. */
  private void readCursors(ResultSet result, int width) throws SQLException {
    selfContained = false;
    while (result.next()) {
      for (int column = 1; column <= width; column++) {
        if (result.getObject(column) instanceof ResultSet cursor) {
          try (cursor) {
            read(cursor);
          }
        }
      }
    }
  }

  private TableReader[] tableReaders(ResultSetMetaData metadata) throws SQLException {
    List<TableReader> tables = new ArrayList<>();
    for (TableUse use :
        layout(Heading.of(metadata, session.dialect, !query.specifier().isEmpty())).uses()) {
      Staging.Shelf shelf = staging.shelf(use.type);
      tables.add(
          new TableReader(
              use,
              cells(metadata, use.keys, shelf),
              cells(metadata, use.others, shelf),
              shelf,
              tables));
    }
    columns += metadata.getColumnCount();
    return tables.toArray(new TableReader[0]);
  }

  private ResultLayout layout(List<Heading> headings) {
    ResultLayout layout = results == 0 ? known.layout : null;
    if (layout == null || !layout.serves(staging.graph.model, query, headings)) {
      layout = ResultLayout.of(session, staging.graph.model, query, headings, columns);
      if (results == 0) {
        known.layout = layout;
      }
    }
    return layout;
  }

  private Cell[] cells(ResultSetMetaData metadata, ResultColumn[] wanted, Staging.Shelf shelf)
      throws SQLException {
    Cell[] cells = new Cell[wanted.length];
    for (int i = 0; i < cells.length; i++) {
      ResultColumn column = wanted[i];
      cells[i] =
          new Cell(column.index(), column.slot(), valueReader(metadata, column, shelf), column);
    }
    return cells;
  }

  private ValueReader valueReader(
      ResultSetMetaData metadata, ResultColumn column, Staging.Shelf shelf) throws SQLException {
    ValueCodec codec = session.dialect.codec();
    Conversion conversion = Conversion.of(session.settings, column.type(), column.slot());
    shelf.traits[column.slot()] =
        conversion == null ? codec.traits(column.sqlType()) : conversion.traits();
    ValueReader plain = codec.reader(column.sqlType());
    ValueReader reader =
        conversion == null ? plain : (row, i) -> conversion.toProperty(plain.read(row, i));
    if (!codec.hasExactSelect(column.sqlType())) {
      return reader;
    }
    selfContained = false;
    if (codec.isLossy(metadata, column.index(), column.sqlType()) && isStored(column)) {
      shelf.lossy.set(column.slot());
    }
    return (row, i) -> {
      try {
        return reader.read(row, i);
      } catch (SQLException | DateTimeException beyondTheDriver) {
        if (!column.direct() || column.type().isKey(column.slot()) || !isStored(column)) {
          throw beyondTheDriver;
        }
        shelf.lossy.set(column.slot());
        return Unreadable.VALUE;
      }
    };
  }

  private boolean isStored(ResultColumn column) {
    Table table = column.type().table();
    return session.describe(table.schema(), table.name()).isPresent()
        && session.map(column.type()).has(column.slot());
  }
}
