package io.reldas.example;

import io.reldas.core.RelationalDas;
import io.reldas.metadata.Metadata;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;

/** Edits companies over several requests, on an H2 database in memory with sessions in Redis. */
@SpringBootApplication
public class CompanyApplication {
  /** Serves on port 8080. */
  public static void main(String[] arguments) {
    SpringApplication.run(CompanyApplication.class, arguments);
  }

  @Bean
  RelationalDas das() {
    return new RelationalDas(
        Metadata.builder().root("company").containment("company", "department").build());
  }
}
