package io.dpgd.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Compares with the real programs, where they are installed. */
class LiblinearTests extends CommandFixture {
  private Outcome real(String commandLine) throws IOException, InterruptedException {
    assumeTrue(
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
            .anyMatch(folder -> new File(folder, "liblinear-train").canExecute()),
        "liblinear-train is not installed");
    return execute(new ProcessBuilder(words(commandLine))).succeeded();
  }

  private static double[] numbers(String text) {
    return Arrays.stream(text.strip().split("\\s+")).mapToDouble(Double::parseDouble).toArray();
  }

  @ParameterizedTest
  @CsvSource({
    "-s 0, @two",
    "-s 0 -B 1 -w0 3 -w2 0.5, @three",
    "-c 2, @three",
    "-s 1 -w1 4, @two",
    "-s 0 -w1 4 -w0 3 -w+1 0.5 -w1 3, @three",
    "-s 2 -B 2.5 -w1 4, @three",
    "-s 7 -c 0.5, @two",
    "-s 11 -p 0.3 -B 1, @three",
    "-s 12, @three",
    "-s 2 -B 1 -w-1 2, %small/heart_scale",
    "-s 0, %small/heart_scale",
    "-s 12 -B 1, %small/housing_scale"
  })
  void modelsAgreeAndGoBothWays(String flags, String data) throws Exception {
    real("liblinear-train -q -e 1e-9 " + flags + " " + data + " @theirs");
    dpgd("liblinear-train -e 1e-9 " + flags + " " + data + " @ours").succeededQuietly();
    String[] theirs = read("theirs").split("\nw\n");
    String[] ours = read("ours").split("\nw\n");
    assertThat(ours[0]).isEqualTo(theirs[0]);
    assertThat(numbers(ours[1])).containsExactly(numbers(theirs[1]), within(1e-4));
    for (String model : List.of("@theirs", "@ours")) {
      assertSamePredictions(data, model);
      if (flags.startsWith("-s 0") || flags.startsWith("-s 7")) {
        String predict = "liblinear-predict -b 1 " + data + " " + model;
        assertThat(dpgd(predict + " @a").out()).isEqualTo(real(predict + " @b").out());
        assertThat(read("a")).isEqualTo(read("b"));
      }
    }
  }

  private void assertSamePredictions(String data, String model) throws Exception {
    String predict = "liblinear-predict " + data + " " + model;
    assertThat(dpgd(predict + " @a").succeededQuietly().out())
        .isEqualTo(real(predict + " @b").out());
    assertThat(numbers(read("a"))).containsExactly(numbers(read("b")), within(1e-12));
  }

  /** Weights need not be unique here, so the objective is compared, as the logs give it. */
  @ParameterizedTest
  @CsvSource({
    "-s 3, @two",
    "-s 3 -B 1 -w1 3 -c 2, @three",
    "-s 5 -B 2 -w0 2, @two",
    "-s 5 -c 4, @three",
    "-s 6 -B 1 -c 8 -w2 0.5, @three",
    "-s 13 -B 1 -p 0.2, @three",
    "-s 3 -B 1, %small/heart_scale",
    "-s 6, %small/heart_scale"
  })
  void objectivesWithKinksReachTheSameValue(String flags, String data) throws Exception {
    String train = "liblinear-train -e 1e-7 " + flags + " " + data;
    double[] theirs = objectives(real(train + " @theirs"));
    double[] ours = objectives(dpgd(train + " @ours").succeededQuietly());
    assertThat(ours).isNotEmpty().containsExactly(theirs, within(2e-5 * theirs[0]));
    assertThat(read("ours").split("\nw\n")[0]).isEqualTo(read("theirs").split("\nw\n")[0]);
    assertSamePredictions(data, "@ours");
    assertSamePredictions(data, "@theirs");
  }

  /** LIBLINEAR's dual solvers print the negated dual. */
  private static double[] objectives(Outcome training) {
    return training.lines().stream()
        .filter(line -> line.startsWith("Objective value = "))
        .mapToDouble(line -> Math.abs(Double.parseDouble(line.substring(line.indexOf('=') + 1))))
        .toArray();
  }

  @ParameterizedTest
  @CsvSource({"5, 0.5", "6, 1.0986122887"})
  void anL1PenaltyLeavesAnUnregularizedBiasAlone(int solver, double bias) throws IOException {
    String rows = "1 1:1\n1 1:1\n1 1:1\n-1 1:1\n";
    dpgd("liblinear-train -c 0.01 -B 1 -R -e 1e-6 -s " + solver + " - @m", rows).succeededQuietly();
    double[] weights = numbers(read("m").split("\nw\n")[1]);
    assertThat(weights[0]).isZero();
    assertThat(weights[1]).isCloseTo(bias, within(1e-4));
  }

  @ParameterizedTest
  @CsvSource({"0", "2", "11"})
  void theToleranceMeansTheSameWithAnUnregularizedBias(int solver) {
    String flags = " -B 1 -R -s " + solver + " @three @m";
    assertThat(objectives(dpgd("liblinear-train -e 1e-4" + flags).succeededQuietly()))
        .containsExactly(
            objectives(dpgd("liblinear-train -e 1e-9" + flags).succeededQuietly()), within(2e-6));
  }

  @Test
  void crammerAndSingerPredictsButDoesNotTrain() throws Exception {
    dpgd("liblinear-train -s 4 @three @m").failed(2, "Crammer", "nearest alternative");
    real("liblinear-train -q -B 1 -s 4 @three @m");
    assertSamePredictions("@three", "@m");
  }

  @Test
  void theSearchIsRefusedWhereLiblinearHasNone() {
    dpgd("liblinear-train -s 5 -C @two").failed(2, "-C", "--search-c");
  }

  @ParameterizedTest
  @CsvSource({
    "-c 1, L2R_L2LOSS_SVC",
    "--loss hinge, L2R_L1LOSS_SVC_DUAL",
    "--penalty l1, L1R_L2LOSS_SVC",
    "--penalty l1 --loss logistic -c 10, L1R_LR",
    "--loss absolute, L2R_L1LOSS_SVR_DUAL"
  })
  void anExportedModelPredictsTheSameInLiblinear(String flags, String type) throws Exception {
    dpgd("train @three -o @m " + flags).succeeded();
    dpgd("export @m --format liblinear -o @exported").succeededQuietly();
    assertThat(read("exported")).startsWith("solver_type " + type + "\n");
    real("liblinear-predict @three @exported @labels");
    assertThat(numbers(dpgd("predict @m @three").out()))
        .containsExactly(numbers(read("labels")), within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({
    "-q -v 4",
    "-q -v 4 -s 11",
    "-q -v 3 -s 3 -w1 2",
    "-q -v 3 -s 5 -B 1",
    "-q -v 3 -s 6",
    "-q -v 3 -s 13",
    "-q -C",
    "-q -C -s 11 -p 0.01 -c 256"
  })
  void validationPrintsTheSameLinesWithItsOwnFolds(String flags) throws Exception {
    String command = "liblinear-train " + flags + " @three";
    assertThat(dpgd(command).succeeded().out().replaceAll("= [\\d.e-]+", "= N"))
        .isEqualTo(real(command).out().replaceAll("= [\\d.e-]+", "= N"));
  }

  @ParameterizedTest
  @CsvSource({"-C", "-C -s 0 -B 2", "-C -s 0 -c 3", "-C -s 11 -p 0.15 -e 0.01"})
  void theSearchStartsWhereLiblinearsDoes(String flags) throws Exception {
    String command = "liblinear-train " + flags + " @three";
    String expected = real(command).lines().get(1);
    assertThat(dpgd(command).lines().get(1))
        .startsWith(expected.substring(0, expected.lastIndexOf('=')));
  }

  @Test
  void theSearchForRegressionGoesAsFarAsLiblinearsAndWarnsThere() throws IOException {
    StringBuilder rows = new StringBuilder();
    for (int row = 1; row <= 40; row++) {
      rows.append(row).append(" 1:").append(row).append("e-5\n");
    }
    write("small", rows.toString());
    Outcome search = dpgd("liblinear-train -q -s 11 -C @small").succeeded();
    assertThat(search.out()).contains("Best C = 1.04858e+06 Best p = 0 ");
    assertThat(search.err()).contains("maximum C reached");
    assertThat(dpgd("liblinear-train -q -s 2 -C @three").succeeded().err()).isEmpty();
  }

  @Test
  void nuIsAcceptedAndChangesNothing() throws IOException {
    dpgd("liblinear-train -n 0.3 @two @a").succeededQuietly();
    dpgd("liblinear-train @two @b").succeededQuietly();
    assertThat(read("a")).isEqualTo(read("b"));
    dpgd("liblinear-train -n half @two @a").failed(2, "-n must be a number");
  }

  @Test
  void featureZeroIsRefusedUnlessTheModelHasIt() throws IOException {
    write("zero", "0 1:1\n1 0:1 2:1\n");
    dpgd("liblinear-train @zero @m").failed(2, "line 2", "feature 0");
    dpgd("liblinear-train @two @m").succeeded();
    dpgd("liblinear-predict @zero @m @labels").failed(2, "line 2", "feature 0");
    assertThat(directory.resolve("labels")).doesNotExist();
    dpgd("train @zero -o @m").succeeded();
    assertThat(dpgd("liblinear-predict @zero @m @labels").out()).contains("(2/2)");
  }

  @Test
  void aWeightForAnAbsentLabelOnlyWarns() {
    assertThat(dpgd("liblinear-train -w9 2 @two @m").succeeded().err()).contains("-w9 is ignored");
  }

  @Test
  void anUnregularizedBiasFitsAConstant() throws IOException {
    dpgd("liblinear-train -s 11 -p 0 -c 0.01 -B 1 -R -e 1e-8 - @m", "5 1:1\n5 1:-1\n").succeeded();
    assertThat(numbers(read("m").split("\nw\n")[1]))
        .containsExactly(new double[] {0, 5}, within(1e-6));
  }

  @Test
  void printsTheLinesThatScriptsRead() throws IOException {
    // With w = 0.8, both rows are within the margin and the objective is 0.4.
    write("pair", "+1 1:1\n-1 1:-1\n+1 1:9 2:0\n");
    assertThat(dpgd("liblinear-train -e 1e-6 @pair @m").out())
        .contains("Objective value = -0.4\nnSV = 2\n");
    assertThat(dpgd("liblinear-train -e 1e-6 -s 2 @pair @m").out())
        .endsWith("Objective value = 0.4\n");
    assertThat(dpgd("liblinear-train -s 5 -B 1 @pair @m").out())
        .endsWith("#nonzeros/#features = 1/3\n");
    dpgd("liblinear-train -B 0 @pair @m").succeeded();
    assertThat(read("m")).contains("\nbias 0\n").endsWith("\n0 \n");
    assertThat(dpgd("liblinear-predict @pair @m @out").out()).contains("100%");
    write("none", "");
    assertThat(dpgd("liblinear-predict @none @m @out").succeeded().out()).contains("(0/0)");
    assertThat(read("out")).isEmpty();
    assertThat(dpgd("liblinear-predict - @m @out", "").succeeded().out()).contains("(0/0)");
  }

  @Test
  void aLoneRowIsNotLearntByRounding() throws IOException {
    write(
        "lone",
        "+1 9:1\n"
            + IntStream.range(0, 9)
                .mapToObj(k -> "-1 1:0." + (k + 1) + " " + (2 + k % 5) + ":0.7\n")
                .collect(Collectors.joining()));
    for (String solver : List.of("0", "1", "2", "3")) {
      assertThat(dpgd("liblinear-train -v 5 -s " + solver + " @lone").out()).contains("= 90%");
    }
  }
}
