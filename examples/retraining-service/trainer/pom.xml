<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>example</groupId>
    <artifactId>retraining-service</artifactId>
    <version>1.0</version>
  </parent>

  <artifactId>click-trainer</artifactId>

  <properties>
    <maven.compiler.release>25</maven.compiler.release>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.sprox</groupId>
      <artifactId>sprox-engine</artifactId>
      <version>${sprox.version}</version>
    </dependency>
    <dependency>
      <groupId>example</groupId>
      <artifactId>click-server</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
