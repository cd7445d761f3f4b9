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

  <artifactId>sprox-spark</artifactId>
  <name>sprox-spark</name>
  <description>Spark ML estimators</description>

  <properties>
    <!-- After the engine's flags come those that spark-submit would add. -->
    <argLine>
      -ea -Xmx1g -XX:+UseSerialGC -XX:TieredStopAtLevel=1
      --enable-native-access=ALL-UNNAMED --add-modules jdk.incubator.vector
      --sun-misc-unsafe-memory-access=allow
      --add-opens=java.base/java.lang=ALL-UNNAMED
      --add-opens=java.base/java.lang.invoke=ALL-UNNAMED
      --add-opens=java.base/java.net=ALL-UNNAMED
      --add-opens=java.base/java.nio=ALL-UNNAMED
      --add-opens=java.base/java.util=ALL-UNNAMED
      --add-opens=java.base/java.util.concurrent=ALL-UNNAMED
      --add-opens=java.base/jdk.internal.ref=ALL-UNNAMED
      --add-opens=java.base/sun.nio.ch=ALL-UNNAMED
    </argLine>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.sprox</groupId>
      <artifactId>sprox-engine</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-mllib_2.13</artifactId>
      <version>4.3.0</version>
      <scope>provided</scope>
    </dependency>
    <!-- Spark's own version. Left to itself, Maven picks an older one, on which Spark fails. -->
    <dependency>
      <groupId>org.scala-lang</groupId>
      <artifactId>scala-library</artifactId>
      <version>2.13.18</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <environmentVariables>
            <SPARK_LOCAL_IP>127.0.0.1</SPARK_LOCAL_IP>
          </environmentVariables>
        </configuration>
        <executions>
          <execution>
            <id>default-test</id>
            <configuration>
              <excludes>
                <exclude>**/DriverTest.java</exclude>
                <exclude>**/KnownOptimaTest.java</exclude>
              </excludes>
            </configuration>
          </execution>
          <!-- These start no Spark, and compute enough to repay C2. -->
          <execution>
            <id>without-spark</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <includes combine.self="override">
                <include>**/DriverTest.java</include>
                <include>**/KnownOptimaTest.java</include>
              </includes>
              <argLine>${argLine} -XX:TieredStopAtLevel=4</argLine>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <!-- One jar with the engine in it, for spark-submit. -->
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <version>3.6.2</version>
        <executions>
          <execution>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <outputFile>${project.build.directory}/sprox-spark-all.jar</outputFile>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>module-info.class</exclude>
                    <exclude>META-INF/MANIFEST.MF</exclude>
                  </excludes>
                </filter>
              </filters>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
