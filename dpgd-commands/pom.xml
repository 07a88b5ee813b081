<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.dpgd</groupId>
    <artifactId>dpgd-parent</artifactId>
    <version>3.0.0</version>
  </parent>

  <artifactId>dpgd-commands</artifactId>
  <description>What dpgd, dpgd-bench and the Spark submit jar share. It has no API.</description>

  <properties>
    <module.name>io.dpgd.commands</module.name>
    <japicmp.skip>true</japicmp.skip>
    <maven.javadoc.skip>true</maven.javadoc.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>io.dpgd</groupId>
      <artifactId>dpgd-models</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-enforcer-plugin</artifactId>
        <executions>
          <execution>
            <id>module-dependencies</id>
            <configuration>
              <rules>
                <bannedDependencies>
                  <includes>
                    <include>io.dpgd:dpgd-core</include>
                    <include>io.dpgd:dpgd-sparse</include>
                    <include>io.dpgd:dpgd-losses</include>
                    <include>io.dpgd:dpgd-models</include>
                  </includes>
                </bannedDependencies>
              </rules>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
