<?xml version="1.0" encoding="UTF-8"?>
<!-- Strimzi's API classes, and the program with which Strimzi makes its CRDs from them. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>accession</groupId>
  <artifactId>strimzi-definitions</artifactId>
  <version>1</version>
  <dependencies>
    <dependency>
      <groupId>io.strimzi</groupId>
      <artifactId>api</artifactId>
      <version>${strimzi}</version>
    </dependency>
    <dependency>
      <groupId>io.strimzi</groupId>
      <artifactId>crd-generator</artifactId>
      <version>${strimzi}</version>
    </dependency>
  </dependencies>
</project>
