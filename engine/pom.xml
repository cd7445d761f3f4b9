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

  <artifactId>sprox-engine</artifactId>
  <name>sprox-engine</name>
  <description>The library: data, problems, solvers and models</description>

  <dependencies>
    <dependency>
      <groupId>dev.sprox</groupId>
      <artifactId>sprox-native</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.sprox</groupId>
      <artifactId>sprox-kernels</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.sprox</groupId>
      <artifactId>sprox-scoring</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.4.1</version>
      <scope>test</scope>
    </dependency>
    <!-- ArchUnit logs through SLF4J, which warns unless it has a provider. -->
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <version>2.0.17</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
