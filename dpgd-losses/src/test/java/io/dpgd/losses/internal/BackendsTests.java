package io.dpgd.losses.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.dpgd.core.Solver;
import io.dpgd.core.SolverOptions;
import io.dpgd.losses.Backend;
import io.dpgd.losses.Intercept;
import io.dpgd.losses.LinearObjective;
import io.dpgd.losses.Loss;
import io.dpgd.losses.Penalty;
import io.dpgd.sparse.DenseMatrix;
import io.dpgd.sparse.DesignMatrix;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Choosing and loading a back end, which happens once in a JVM and so is tried in new ones. */
class BackendsTests {
  @TempDir Path folder;

  /** Fits a dense and a sparse matrix, and prints the back end of each. */
  static final class Program {
    public static void main(String[] args) {
      DenseMatrix dense = DenseMatrix.of(2, 1, new double[] {1, 2});
      for (DesignMatrix matrix : List.of(dense, dense.toCsr())) {
        try (LinearObjective objective =
            LinearObjective.builder(matrix, new double[] {1, -1}, Loss.logistic())
                .backend(Backend.valueOf(args[0]))
                .build()) {
          boolean converged = Solver.ACCELERATED.minimize(objective, new double[2]).converged();
          System.out.println(objective.backend() + " " + converged);
        }
      }
    }
  }

  private List<String> console(Backend backend, String jarsLeftOut, String... flags)
      throws IOException, InterruptedException {
    String classPath =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(entry -> !Path.of(entry).getFileName().toString().matches(jarsLeftOut))
            .collect(Collectors.joining(File.pathSeparator));
    List<String> command = new ArrayList<>(List.of(flags));
    command.add(0, Path.of(System.getProperty("java.home"), "bin", "java").toString());
    if (Runtime.version().feature() >= 24) {
      command.add("--enable-native-access=ALL-UNNAMED");
      command.add("--sun-misc-unsafe-memory-access=allow");
    }
    command.addAll(List.of("-cp", classPath, Program.class.getName(), backend.name()));
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().keySet().removeIf(name -> name.matches(".*JAVA.*_OPTIONS"));
    Path output = folder.resolve("console.txt");
    Process process = builder.redirectErrorStream(true).redirectOutput(output.toFile()).start();
    try {
      assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
    } finally {
      process.destroyForcibly();
    }
    return Files.readAllLines(output);
  }

  @Test
  void nd4jStartsWithoutAWord() throws Exception {
    assertThat(console(Backend.ND4J, "")).containsExactly("ND4J true", "ND4J true");
  }

  @Test
  void aSmallJobLoadsNoClassOfNd4j() throws Exception {
    assertThat(console(Backend.AUTO, "", "-Xlog:class+load:file=classes.txt"))
        .containsExactly("JAVA true", "JAVA true");
    assertThat(Files.readAllLines(folder.resolve("classes.txt")))
        .anyMatch(line -> line.contains("JavaAlgebra"))
        .noneMatch(line -> line.matches(".* (org.nd4j|org.bytedeco|org.slf4j|io.dpgd\\S*nd4j).*"));
  }

  @ParameterizedTest
  @CsvSource({
    "(nd4j|guava|javacpp|openblas|slf4j|commons-math).*, is not on the class path",
    "nd4j-native-.*(x86_|arm)64.jar, jnind4jcpu"
  })
  void saysOnceWhyItFallsBack(String jarsLeftOut, String reason) throws Exception {
    String oneLine = "-Djava.util.logging.SimpleFormatter.format=%5$s%n";
    List<String> lines = console(Backend.ND4J, jarsLeftOut, oneLine);
    assertThat(lines).hasSize(3).endsWith("JAVA true", "JAVA true");
    assertThat(lines.get(0)).contains("ND4J cannot load", reason);
  }

  @Test
  void autoTakesNd4jOnlyForLongJobsOnFullMatricesWhateverTheThreads() {
    double[] cells = new double[800_000];
    DenseMatrix empty = DenseMatrix.of(100_000, 8, cells);
    Arrays.fill(cells, 1);
    DenseMatrix full = DenseMatrix.of(100_000, 8, cells);
    for (int threads : new int[] {1, 64}) {
      assertThat(choice(full, Solver.ADAPTIVE, 1, threads)).isEqualTo(Backend.ND4J);
      assertThat(choice(full, Solver.ADAPTIVE, 3, threads)).isEqualTo(Backend.JAVA);
      assertThat(choice(full, Solver.ACCELERATED, 1, threads)).isEqualTo(Backend.JAVA);
      assertThat(choice(full.toCsr(), Solver.ADAPTIVE, 1, threads)).isEqualTo(Backend.JAVA);
      assertThat(choice(empty, Solver.ADAPTIVE, 1, threads)).isEqualTo(Backend.JAVA);
    }
  }

  private static Backend choice(DesignMatrix matrix, Solver solver, int problems, int threads) {
    FitPlan longPath =
        new FitPlan(
            matrix,
            Loss.logistic(),
            1,
            Collections.nCopies(30, Penalty.l2(1)),
            Formulation.overRows(Intercept.NONE, 1),
            solver,
            SolverOptions.defaults(),
            Backend.AUTO,
            threads);
    try (Algebra algebra = Backends.open(longPath, problems)) {
      return algebra.backend();
    }
  }

  @Test
  void breakEvenWantsBothALargeMatrixAndManyIterations() {
    assertThat(Backends.breaksEven(5_000_000, 8, 1, 200)).isTrue();
    assertThat(Backends.breaksEven(20_000, 768, 50, 20)).isTrue();
    assertThat(Backends.breaksEven(20_000, 768, 1, 20)).isFalse();
    assertThat(Backends.breaksEven(100_000, 8, 1, 200)).isFalse();
    assertThat(Backends.breaksEven(5_000_000, 8, 50, 20)).isFalse();
  }
}
