<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.sprox</groupId>
    <artifactId>sprox-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>sprox-scoring</artifactId>
  <name>sprox-scoring</name>
  <description>Loads models and scores with them, on Java 17 or later, with no dependencies</description>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
  </properties>
</project>
