<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.reldas</groupId>
    <artifactId>das-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>das-core</artifactId>
  <description>The data graph, and the service that fills and saves it.</description>

  <properties>
    <!-- A live list is a place in a graph, compared by identity; rows are slot arrays, compared with Values.same. -->
    <das.errorProneFlags>-Xep:ReferenceEquality:OFF -Xep:IdentityHashMapUsage:OFF -Xep:ArrayRecordComponent:OFF</das.errorProneFlags>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.reldas</groupId>
      <artifactId>das-metadata</artifactId>
    </dependency>
    <dependency>
      <groupId>io.reldas</groupId>
      <artifactId>das-pdo</artifactId>
    </dependency>
    <dependency>
      <groupId>org.hibernate.orm</groupId>
      <artifactId>hibernate-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.hibernate.orm</groupId>
      <artifactId>hibernate-community-dialects</artifactId>
    </dependency>
    <dependency>
      <groupId>io.reldas</groupId>
      <artifactId>das-test-support</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.zaxxer</groupId>
      <artifactId>HikariCP</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.code-intelligence</groupId>
      <artifactId>jazzer</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
