package io.reldas.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.net.CookieManager;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.jdbc.core.JdbcTemplate;

class CompanyApplicationTest {
  private static final String LOADED =
      "{'company':[{'id':1,'name':'Acme','budget':100,'department':[{'id':1,'name':'Shoe','cost':60}]}]}";

  private final HttpClient browser =
      HttpClient.newBuilder().cookieHandler(new CookieManager()).build();
  private String port;

  @Test
  void aDraftInRedisSurvivesARollbackAndIsSavedOnce() throws Exception {
    String url = System.getProperty("das.redis", "");
    String missing = "Needs -Ddas.redis=redis://127.0.0.1:6379";
    assertThat(url.isBlank() && Boolean.getBoolean("das.requireAll")).as(missing).isFalse();
    assumeFalse(url.isBlank(), missing);
    String prefix = "das-test-" + UUID.randomUUID();
    try (ConfigurableApplicationContext application =
        SpringApplication.run(
            CompanyApplication.class,
            "--server.port=0",
            "--spring.main.banner-mode=off",
            // JPA is on the class path for other tests, and the application as shipped has none.
            "--spring.data.jpa.repositories.enabled=false",
            "--spring.autoconfigure.exclude=" + HibernateJpaAutoConfiguration.class.getName(),
            "--spring.data.redis.url=" + url,
            "--spring.session.data.redis.namespace=" + prefix)) {
      port = application.getEnvironment().getProperty("local.server.port");
      StringRedisTemplate redis = application.getBean(StringRedisTemplate.class);
      try {
        editAndSave(application.getBean(JdbcTemplate.class));
        assertThat(redis.keys(prefix + ":*")).hasSize(1);
      } finally {
        redis.delete(redis.keys(prefix + ":*"));
      }
    }
  }

  private void editAndSave(JdbcTemplate jdbc) throws Exception {
    assertThat(send("GET", "/draft", "", 200)).isEqualTo(LOADED);
    send("PUT", "/draft", LOADED.replace("60}", "60},{'name':'IT','cost':50}"), 200);
    assertThat(send("PUT", "/draft", "{'compnay':[]}", 400)).contains("did you mean");

    assertThat(send("POST", "/draft/save", "", 409)).contains("Over budget: [Acme]");
    assertThat(departments(jdbc)).containsExactly("Shoe");
    assertThat(send("GET", "/draft", "", 200)).contains("{'$id':'new-1','name':'IT','cost':50}");

    send("PUT", "/draft", "{'company':[{'id':1,'budget':200}]}", 200);
    assertThat(send("POST", "/draft/save", "", 200)).contains("'IT'").doesNotContain("$id");
    send("POST", "/draft/save", "", 200);
    assertThat(departments(jdbc)).containsExactly("Shoe", "IT");

    jdbc.update("UPDATE company SET name = 'Theirs'");
    send("PUT", "/draft", "{'company':[{'id':1,'name':'Mine'}]}", 200);
    send("POST", "/draft/save", "", 409);
    send("DELETE", "/draft", "", 200);
    assertThat(send("GET", "/draft", "", 200)).contains("'Theirs'");
  }

  private static List<String> departments(JdbcTemplate jdbc) {
    return jdbc.queryForList("SELECT name FROM department ORDER BY id", String.class);
  }

  private String send(String method, String path, String body, int status) throws Exception {
    HttpResponse<String> response =
        browser.send(
            HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                .header("Content-Type", "application/json")
                .method(method, HttpRequest.BodyPublishers.ofString(body.replace('\'', '"')))
                .build(),
            HttpResponse.BodyHandlers.ofString());
    assertThat(response.statusCode()).as(response.body()).isEqualTo(status);
    return response.body().replace('"', '\'');
  }
}
