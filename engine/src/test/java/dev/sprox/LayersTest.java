package dev.sprox;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.sprox.loss.RowLoss;
import dev.sprox.penalty.Penalty;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Holds the engine to the layers of docs/architecture.md. */
class LayersTest {
  /** The types of the API that inner packages may name. They lie below every layer. */
  private static final Set<Class<?>> SHARED =
      Set.of(
          SproxException.class,
          StoppedException.class,
          Status.class,
          Phase.class,
          Progress.class,
          Schema.class,
          SmoothLoss.class,
          SeparablePenalty.class);

  /** From the bottom. A package may use only itself, and those of lower layers. */
  private static final List<String> LAYERS =
      List.of(
          "shared",
          "parallel",
          "loss|penalty",
          "linalg|data",
          "objective|constraint|model",
          "solver",
          "solver\\.\\w+",
          "selection",
          "path",
          "training",
          "api",
          "coupled");

  private static final JavaClasses ENGINE = importEngine();

  private static JavaClasses importEngine() {
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    return new ClassFileImporter()
        .withImportOption(
            file ->
                Files.exists(
                    Path.of(
                        file.asURI()
                            .toString()
                            .replaceFirst(
                                ".*/(dev/sprox/[A-Za-z0-9/]+).*", "src/main/java/$1.java"))))
        .importUrl(Sprox.class.getProtectionDomain().getCodeSource().getLocation());
  }

  private static String part(JavaClass type) {
    if (SHARED.stream()
        .anyMatch(shared -> (type.getName() + "$").startsWith(shared.getName() + "$"))) {
      return "shared";
    }
    String name = type.getPackageName();
    return name.equals("dev.sprox") ? "api" : name.substring("dev.sprox.".length());
  }

  private static int layer(JavaClass type) {
    return IntStream.range(0, LAYERS.size())
        .filter(layer -> part(type).matches(LAYERS.get(layer)))
        .findAny()
        .orElseThrow(() -> new AssertionError(type.getPackageName() + " is in no layer"));
  }

  private static boolean breaksLayers(Dependency use) {
    JavaClass user = use.getOriginClass();
    JavaClass used = use.getTargetClass().getBaseComponentType();
    return ENGINE.contain(used.getName())
        && !part(used).equals(part(user))
        && layer(used) >= layer(user);
  }

  @Test
  void packagesUseOnlyLowerLayers() {
    assertThat(ENGINE.stream().map(LayersTest::layer).distinct()).hasSameSizeAs(LAYERS);
    assertThat(
            ENGINE.stream()
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .filter(LayersTest::breaksLayers)
                .map(Dependency::getDescription))
        .isEmpty();
  }

  @Test
  void solversDoNotTestTheClassOfALossOrAPenalty() {
    assertThat(
            ENGINE.stream()
                .filter(type -> part(type).matches("solver.*|objective"))
                .flatMap(type -> type.getInstanceofChecks().stream())
                .filter(
                    test ->
                        test.getRawType().isAssignableTo(RowLoss.class)
                            || test.getRawType().isAssignableTo(Penalty.class))
                .map(test -> test.getSourceCodeLocation().toString()))
        .isEmpty();
  }
}
