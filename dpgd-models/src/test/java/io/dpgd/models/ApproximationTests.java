package io.dpgd.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.dpgd.core.Solver;
import io.dpgd.core.SolverOptions;
import io.dpgd.core.Status;
import io.dpgd.losses.Intercept;
import io.dpgd.losses.Loss;
import io.dpgd.sparse.CsrMatrix;
import io.dpgd.sparse.io.Dataset;
import io.dpgd.sparse.io.Labels;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compares approximate fits with exact ones, on synthetic rows whose labels have rare words. */
class ApproximationTests {
  private static final int LABELS = 1300;
  private static final int WORDS = 14_000;
  private static final Dataset TRAINING = rows(4000, 1, true);
  private static final Dataset TEST = rows(600, 2, true);
  private static final Trainer TRAINER = Trainer.defaults().withApproximation(true);
  private static final Model MODEL = TRAINER.withThreads(3).train(TRAINING);

  static Dataset rows(int count, long seed, boolean sets) {
    Random random = new Random(seed);
    CsrMatrix.Builder matrix = CsrMatrix.builder();
    List<List<String>> labels = new ArrayList<>();
    for (int row = 0; row < count; row++) {
      int label = row % 10 == 0 ? 0 : row % 3 == 0 ? random.nextInt(40) : random.nextInt(LABELS);
      int[] words =
          IntStream.range(0, 16)
              .map(
                  k ->
                      k < 3
                          ? 1000 + 10 * label + random.nextInt(6)
                          : (int) Math.pow(WORDS, random.nextDouble()))
              .distinct()
              .toArray();
      matrix.addRow(
          words, Arrays.stream(words).mapToDouble(word -> Math.log(2 + word) / 25).toArray());
      labels.add(List.of("l" + label));
    }
    return Dataset.of(matrix.build())
        .withLabels(
            sets
                ? Labels.ofSets(labels)
                : Labels.of(labels.stream().map(set -> set.get(0)).toList()));
  }

  static Stream<Trainer> trainers() {
    return Stream.of(
        Trainer.defaults(),
        Trainer.defaults().withC(0.02),
        Trainer.defaults().withC(30).withBias(3),
        Trainer.of(Loss.hinge()).withIntercept(Intercept.FREE),
        Trainer.defaults().withClassWeights(ClassWeights.balanced()));
  }

  @ParameterizedTest
  @MethodSource("trainers")
  void ranksNearlyAsWellAsTheExactFit(Trainer trainer) {
    Dataset few = TRAINING.selectRows(IntStream.range(0, 2000).toArray());
    double exact = trainer.withTolerance(1e-2).train(few).evaluate(TEST).precisionAt(1);
    Model model = trainer.withApproximation(true).train(few);
    assertThat(model.summary().orElseThrow().isApproximate()).isTrue();
    assertThat(model.evaluate(TEST).precisionAt(1)).isGreaterThan(Math.max(0.1, exact - 0.04));
  }

  @Test
  void servesExclusiveClasses() {
    Model model = TRAINER.train(rows(4000, 1, false));
    assertThat(model.evaluate(rows(600, 2, false)).accuracy())
        .isEqualTo(MODEL.evaluate(TEST).precisionAt(1));
  }

  @Test
  void isTheSameAtAnyThreadCountAndClaimsNoBound() throws IOException {
    byte[] bytes = Samples.bytes(TRAINER.withThreads(1).train(TRAINING));
    assertThat(bytes).isEqualTo(Samples.bytes(MODEL));
    TrainingSummary summary =
        Model.read(new ByteArrayInputStream(bytes), "m").summary().orElseThrow();
    assertThat(summary.converged()).isFalse();
    assertThat(summary.isApproximate()).isTrue();
    assertThat(summary.relativeGap()).isEmpty();
    assertThat(summary.relativeGapEstimate()).isEmpty();
    assertThat(summary.sampledGaps()).hasSize(16);
    assertThat(summary.problems().get(MODEL.labels().indexOf("l0")).status())
        .isEqualTo(Status.CONVERGED);
  }

  @Test
  void theSampledGapsAreTrue() {
    Model whole = TRAINER.withPruning(0).train(TRAINING);
    assertThat(whole.nonzeroWeights()).isGreaterThan(MODEL.nonzeroWeights());
    List<Prediction> predictions = whole.predict(TRAINING);
    List<ProblemSummary> problems = whole.summary().orElseThrow().problems();
    int output =
        IntStream.range(0, problems.size())
            .filter(k -> problems.get(k).relativeGapEstimate().isPresent())
            .findFirst()
            .orElseThrow();
    int[] signs =
        IntStream.range(0, TRAINING.rows())
            .map(row -> TRAINING.labels().text(row).equals(whole.labels().get(output)) ? 1 : -1)
            .toArray();
    double objective =
        (Arrays.stream(whole.weights(output)).map(w -> w * w).sum()
                + Math.pow(whole.intercept(output), 2))
            / 2;
    for (int row = 0; row < signs.length; row++) {
      objective +=
          Math.pow(Math.max(0, 1 - signs[row] * predictions.get(row).decisionValues()[output]), 2);
    }
    double least =
        Trainer.defaults()
            .train(TRAINING.withLabels(Labels.of(signs)))
            .summary()
            .orElseThrow()
            .objective();
    assertThat(problems.get(output).relativeGapEstimate().orElseThrow())
        .isCloseTo(objective / signs.length / least - 1, within(1e-3));
  }

  @Test
  void rowsOfWeightZeroTeachNothingAndHeldOutScoresAreThoseOfTheModel() {
    int[] folds = IntStream.range(0, TRAINING.rows()).map(row -> row / 2000).toArray();
    double hits = 0;
    for (int fold = 0; fold < 2; fold++) {
      int held = fold;
      Model model =
          TRAINER.train(
              TRAINING.withWeights(
                  Arrays.stream(folds).mapToDouble(own -> own == held ? 0 : 1).toArray()));
      hits +=
          model
                  .evaluate(
                      TRAINING.selectRows(
                          IntStream.range(2000 * fold, 2000 * fold + 2000).toArray()))
                  .precisionAt(1)
              / 2;
    }
    double heldOut =
        CrossValidation.of(TRAINER)
            .withAssignment(folds)
            .evaluate(TRAINING)
            .evaluation()
            .precisionAt(1);
    assertThat(heldOut)
        .isCloseTo(hits, within(1e-9))
        .isLessThan(MODEL.evaluate(TRAINING).precisionAt(1) - 0.1);
  }

  @Test
  void predictionsOfManyLabelsAreTheSumsOfTheirWeights() throws IOException {
    Model fresh = TRAINER.withNormalization(true).train(TRAINING);
    byte[] before = Samples.bytes(fresh);
    double[][] weights =
        IntStream.range(0, fresh.outputs()).mapToObj(fresh::weights).toArray(double[][]::new);
    assertThat(weights.length).isGreaterThan(1024);
    List<Prediction> predictions = fresh.withThreads(3).predict(TEST);
    for (int row = 0; row < TEST.rows(); row += 97) {
      int held = row;
      int[] used =
          IntStream.range(0, Math.min(fresh.width(), TEST.matrix().columns()))
              .filter(j -> TEST.matrix().get(held, j) != 0)
              .toArray();
      double[] values = Arrays.stream(used).mapToDouble(j -> TEST.matrix().get(held, j)).toArray();
      double[] scores = predictions.get(row).decisionValues();
      assertThat(fresh.predict(used, values).decisionValues()).isEqualTo(scores);
      double[] sums =
          Arrays.stream(weights)
              .mapToDouble(
                  own ->
                      IntStream.range(0, used.length)
                          .mapToDouble(k -> own[used[k]] * values[k])
                          .sum())
              .toArray();
      int best = predictions.get(row).top(1).get(0).position();
      double length = sums[best] / (scores[best] - fresh.intercept(best));
      assertThat(
              IntStream.range(0, sums.length)
                  .mapToDouble(k -> sums[k] / length + fresh.intercept(k))
                  .toArray())
          .containsExactly(scores, within(1e-9));
      assertThat(predictions.get(row).top(5)).isEqualTo(predictions.get(row).top(50).subList(0, 5));
      assertThat(fresh.weight(best, used[0])).isEqualTo(weights[best][used[0]]);
    }
    assertThat(Samples.bytes(fresh)).isEqualTo(before);
  }

  @Test
  void solvesExactlyWhereShortlistsCannotHelp() {
    TrainingSummary summary = TRAINER.train(TuningTests.sets(300, 5)).summary().orElseThrow();
    assertThat(summary.converged()).isTrue();
    assertThat(summary.warnings()).anyMatch(warning -> warning.contains("too common"));
  }

  @Test
  void aMonitorCancelsIt() {
    Trainer stopped =
        TRAINER.withOptions(
            SolverOptions.defaults().withMonitor(progress -> progress.problem() < 50));
    assertThat(stopped.train(TRAINING).summary().orElseThrow().status())
        .isEqualTo(Status.CANCELLED);
  }

  @Test
  void refusesWhatItCannotServeByName() {
    for (Trainer trainer :
        List.of(
            TRAINER.withLoss(Loss.logistic()),
            TRAINER.withL1Ratio(1),
            TRAINER.withReweighting(true),
            TRAINER.withSolver(Solver.ADAPTIVE))) {
      assertThatThrownBy(() -> trainer.train(TRAINING))
          .hasMessageStartingWith("--approximate needs");
    }
    int[] own = IntStream.range(0, 32_000).toArray();
    Dataset vast = rows(own.length, 3, false).withLabels(Labels.of(own));
    assertThatThrownBy(() -> TRAINER.withThresholds(Thresholds.PER_LABEL).train(vast))
        .hasMessageStartingWith("--thresholds would hold");
    assertThatThrownBy(() -> Tuner.of(TRAINER.withThresholds(Thresholds.PER_LABEL)).tune(vast))
        .hasMessageStartingWith("--thresholds would hold");
    assertThat(Trainer.defaults().checkLabels(vast))
        .anyMatch(warning -> warning.contains("--approximate") && warning.contains("--prune"));
  }
}
