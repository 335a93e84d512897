package io.reldas.benchmarks;

import io.reldas.testing.Engine;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The databases of one work, each built on first use and removed at the end. */
final class Stage implements AutoCloseable {
  private final Engine engine;
  private final boolean distant;
  private final Map<Shape, Site> sites = new LinkedHashMap<>();

  Stage(Engine engine, boolean distant) {
    this.engine = engine;
    this.distant = distant;
  }

  Site site(Shape shape) throws SQLException {
    Site site = sites.get(shape);
    if (site == null) {
      site = new Site(engine, shape, distant);
      sites.put(shape, site);
    }
    return site;
  }

  List<Traffic> traffic() {
    return sites.values().stream().map(site -> site.traffic).filter(Objects::nonNull).toList();
  }

  @Override
  public void close() throws SQLException {
    for (Site site : sites.values()) {
      site.close();
    }
    sites.clear();
  }
}
