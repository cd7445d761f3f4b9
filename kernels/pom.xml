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

  <artifactId>sprox-kernels</artifactId>
  <name>sprox-kernels</name>
  <description>Matrices, their tiles, and inner loops with a scalar and a vector twin</description>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <compilerArgs combine.children="append">
            <arg>--add-modules=jdk.incubator.vector</arg>
          </compilerArgs>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <!-- Without assertions the kernels use raw addresses, as they do for users. They run as vectors. -->
          <execution>
            <id>hot</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <includes combine.self="override">
                <include>**/Hot*.java</include>
                <include>**/*Properties.java</include>
              </includes>
              <enableAssertions>false</enableAssertions>
              <!-- Left to itself, C2 now and then keeps a sum of lanes apart and boxes its vector, and HotTwins would wait in vain. -->
              <argLine>${argLine} -da -Dsprox.backend=vector -XX:CompileCommand=quiet -XX:CompileCommand=CompileThresholdScaling,dev.sprox.kernels.*::*,0.1 -XX:CompileCommand=inline,dev.sprox.kernels.arithmetic.*::total -XX:CompileCommand=dontinline,dev.sprox.kernels.arithmetic.Vector*::*Dot -XX:CompileCommand=dontinline,dev.sprox.kernels.arithmetic.VectorPanels::*</argLine>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
