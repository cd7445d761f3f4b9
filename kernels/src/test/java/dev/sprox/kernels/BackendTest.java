package dev.sprox.kernels;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.lang.classfile.Attributes;
import java.lang.classfile.ClassFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BackendTest {
  /** HotSpot's FreqInlineSize. */
  private static final int LONGEST_INLINED = 325;

  @Test
  void theExpectedBackendRuns() {
    Kernels chosen = Kernels.chosen();
    assertThat(chosen.name())
        .as(chosen.reason())
        .matches(System.getProperty("sprox.expectedBackend", "vector|scalar"));
    assertThat(chosen.dense() instanceof ScalarDense).isNotEqualTo(chosen.vectorised());
  }

  @ParameterizedTest
  @CsvSource({
    "SingleLane, weightedAxpy",
    "SparseLoops, dot",
    "SparseLoops, axpy",
    "VectorRuns, dot",
    "VectorRuns, axpy",
    "VectorRuns, addSquares",
    "VectorRuns, squares",
    "VectorRows, dots",
    "VectorRows, axpys",
    "ThresholdDot, margin",
    "SagaRecords, dot",
    "SagaRecords, step"
  })
  void rowLoopsAreTooLongToInline(String type, String name) throws IOException {
    try (InputStream in = Kernels.class.getResourceAsStream(type + ".class")) {
      assertThat(ClassFile.of().parse(in.readAllBytes()).methods())
          .filteredOn(method -> method.methodName().equalsString(name))
          .extracting(method -> method.findAttribute(Attributes.code()).orElseThrow().codeLength())
          .isNotEmpty()
          .allSatisfy(length -> assertThat(length).isGreaterThan(LONGEST_INLINED));
    }
  }
}
