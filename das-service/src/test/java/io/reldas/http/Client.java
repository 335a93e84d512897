package io.reldas.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.reldas.http.wire.Json;
import io.reldas.http.wire.Problem;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/** Sends requests to one service. JSON is written with ' for ", to keep tests readable. */
final class Client {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private final URI base;
  private final Map<String, String> headers;

  record Answer(int status, String text, java.net.http.HttpHeaders headers) {
    JsonNode json() {
      return Json.parse(text);
    }

    String at(String pointer) {
      return json().requiredAt(pointer).asText();
    }

    String header(String name) {
      return headers.firstValue(name).orElseThrow();
    }

    String tag() {
      return header("ETag");
    }

    Answer expect(int wanted) {
      assertThat(status).as(text).isEqualTo(wanted);
      return this;
    }

    Answer ok() {
      return expect(200);
    }

    /** Asserts a well-formed problem document of one kind. */
    Answer refused(Problem.Kind kind, String... words) {
      expect(kind.status());
      assertThat(header("Content-Type")).startsWith("application/problem+json");
      assertThat(at("/type")).as(text).isEqualTo(kind.type());
      assertThat(at("/status")).isEqualTo(String.valueOf(status));
      for (String word : words) {
        assertThat(at("/detail")).contains(word);
      }
      return this;
    }
  }

  /** An open connection would hold up each service's shutdown for a second. */
  Client(URI base) {
    this(base, Map.of("Connection", "close"));
  }

  private Client(URI base, Map<String, String> headers) {
    this.base = base;
    this.headers = headers;
  }

  Client with(String name, String value) {
    Map<String, String> more = new HashMap<>(headers);
    more.put(name, value);
    return new Client(base, more);
  }

  Client bearing(String token) {
    return with("Authorization", "Bearer " + token);
  }

  Client ifMatch(Answer earlier) {
    return with("If-Match", earlier.tag());
  }

  Answer get(String path) {
    return send("GET", path, "");
  }

  Answer post(String path) {
    return post(path, "");
  }

  Answer post(String path, String json) {
    return send("POST", path, json);
  }

  Answer put(String path, String json) {
    return send("PUT", path, json);
  }

  Answer patch(String graph, String... operations) {
    return send("PATCH", graph, "[" + String.join(",", operations) + "]");
  }

  /** Sets a member, or adds to a list, by JSON Patch. */
  Answer set(String graph, String pointer, String json) {
    return patch(graph, "{'op':'add','path':'" + pointer + "','value':" + json + "}");
  }

  Answer remove(String graph, String pointer) {
    return patch(graph, "{'op':'remove','path':'" + pointer + "'}");
  }

  Answer move(String graph, String from, String to) {
    return patch(graph, "{'op':'move','from':'" + from + "','path':'" + to + "'}");
  }

  /** Loads a graph, and returns its path. */
  String load(String view) {
    return post("/graphs", "{'view':'" + view + "'}").expect(201).header("Location");
  }

  Answer send(String method, String path, String json) {
    return send(method, path, HttpRequest.BodyPublishers.ofString(json.replace('\'', '"')));
  }

  Answer send(String method, String path, HttpRequest.BodyPublisher body) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(base.resolve(path))
            .method(method, body)
            .timeout(Duration.ofSeconds(90));
    headers.forEach(request::header);
    try {
      HttpResponse<String> response =
          HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
      return new Answer(response.statusCode(), response.body(), response.headers());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}
