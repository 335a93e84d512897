package io.reldas.example;

import io.reldas.core.RelationalDas;
import io.reldas.graph.DataGraph;
import java.util.List;
import javax.sql.DataSource;
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.server.ResponseStatusException;

/** Reads and saves companies, none of which may spend more than its budget. */
@Service
class Companies {
  private static final String ALL =
      "SELECT c.*, d.* FROM company c LEFT JOIN department d ON d.co_id = c.id ORDER BY c.id, d.id";
  private static final String OVER_BUDGET =
      "SELECT name FROM company c WHERE budget < (SELECT SUM(cost) FROM department WHERE co_id ="
          + " c.id)";

  private final RelationalDas das;
  private final DataSource dataSource;
  private final JdbcTemplate jdbc;

  Companies(RelationalDas das, DataSource dataSource, JdbcTemplate jdbc) {
    this.das = das;
    this.dataSource = dataSource;
    this.jdbc = jdbc;
  }

  public DataGraph load() {
    return das.executeQuery(dataSource, ALL).getDataGraph();
  }

  @Transactional
  public void save(DataGraph graph) {
    das.applyChanges(dataSource, graph.getRootObject());
    List<?> overspent = jdbc.queryForList(OVER_BUDGET, String.class);
    if (!overspent.isEmpty()) {
      throw new ResponseStatusException(HttpStatus.CONFLICT, "Over budget: " + overspent);
    }
  }
}
