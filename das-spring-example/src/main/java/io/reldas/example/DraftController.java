package io.reldas.example;

import io.reldas.DasException;
import io.reldas.core.ConflictException;
import io.reldas.core.ConstraintException;
import io.reldas.graph.DataGraph;
import jakarta.servlet.http.HttpSession;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

/**
 * One draft for each web session. Spring Session stores an attribute only when it is set, so every
 * method that changes the graph sets it again.
 */
@RestController
class DraftController {
  private static final String DRAFT = "draft";

  private final Companies companies;

  DraftController(Companies companies) {
    this.companies = companies;
  }

  @GetMapping("/draft")
  DataGraph draft(HttpSession session) {
    if (session.getAttribute(DRAFT) instanceof DataGraph kept) {
      return kept;
    }
    DataGraph graph = companies.load();
    session.setAttribute(DRAFT, graph);
    return graph;
  }

  @PutMapping(path = "/draft", consumes = MediaType.APPLICATION_JSON_VALUE)
  DataGraph edit(HttpSession session, @RequestBody String document) {
    DataGraph graph = draft(session);
    try {
      graph.update(document);
    } catch (DasException e) {
      throw new ResponseStatusException(HttpStatus.BAD_REQUEST, e.getMessage(), e);
    }
    session.setAttribute(DRAFT, graph);
    return graph;
  }

  @PostMapping("/draft/save")
  DataGraph save(HttpSession session) {
    DataGraph graph = draft(session);
    try {
      companies.save(graph);
    } finally {
      session.setAttribute(DRAFT, graph); // or Spring Session keeps the graph as it was
    }
    return graph;
  }

  @DeleteMapping("/draft")
  void discard(HttpSession session) {
    session.removeAttribute(DRAFT);
  }

  @ExceptionHandler({ConflictException.class, ConstraintException.class})
  ProblemDetail refused(DasException e) {
    return ProblemDetail.forStatusAndDetail(HttpStatus.CONFLICT, e.getMessage());
  }
}
