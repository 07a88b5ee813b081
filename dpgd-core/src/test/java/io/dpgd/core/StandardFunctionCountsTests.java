package io.dpgd.core;

import static org.assertj.core.api.Assertions.assertThat;

import io.dpgd.core.MoreGarbowHillstrom.Case;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Counts evaluations on the standard test functions, and writes them as a table. */
@Tag("slow")
class StandardFunctionCountsTests {
  private static final SolverOptions EUCLIDEAN =
      SolverOptions.defaults().withTolerance(1e-6).withGradientRule(5);
  private static final SolverOptions MEASURED = EUCLIDEAN.withAutomaticPreconditioner();

  @Test
  void fallingBackCostsOnlyTheProbe() throws IOException {
    List<String> table = new ArrayList<>();
    table.add(
        "| Function | Measured a | Euclidean | Measured | Unknown η | Both | AdaPGNC | Accelerated | Accelerated, measured |");
    table.add("|---|" + "--:|".repeat(8));
    for (Case function : MoreGarbowHillstrom.cases()) {
      double[] start = function.start();
      Result euclidean = Solver.ADAPTIVE.minimize(function, start, EUCLIDEAN);
      Result measured = Solver.ADAPTIVE.minimize(function, start, MEASURED);
      double exponent = measured.measuredTarget().orElseThrow().exponent();
      if (exponent == 0) {
        assertThat(measured.point()).containsExactly(euclidean.point());
        assertThat(measured.gradientEvaluations() - euclidean.gradientEvaluations())
            .isBetween(3L, 8L);
      }
      String counts =
          Stream.of(
                  euclidean,
                  measured,
                  Solver.ADAPTIVE.minimize(function, start, EUCLIDEAN.withUnknownWeakConvexity()),
                  Solver.ADAPTIVE.minimize(function, start, MEASURED.withUnknownWeakConvexity()),
                  Solver.ADAPGNC.minimize(function, start, EUCLIDEAN),
                  Solver.ACCELERATED.minimize(function, start, EUCLIDEAN),
                  Solver.ACCELERATED.minimize(function, start, MEASURED))
              .map(result -> cell(function, result))
              .collect(Collectors.joining(" | "));
      table.add(String.format(Locale.ROOT, "| %s | %.2f | %s |", function, exponent, counts));
    }
    Files.write(Path.of("target", "standard-functions.md"), table);
  }

  /** Marks a run that stops while a ten-thousandth of its way down to a minimum remains. */
  private static String cell(Case function, Result result) {
    if (!result.converged()) {
      return "–";
    }
    double first = function.evaluate(function.start(), new double[function.start().length]);
    boolean near =
        Arrays.stream(function.minima())
            .anyMatch(least -> Math.abs(result.value() - least) <= 1e-4 * (first - least));
    return String.format(Locale.ROOT, "%,d%s", result.gradientEvaluations(), near ? "" : "†");
  }
}
