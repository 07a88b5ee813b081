package io.dpgd.models.internal.selection;

import io.dpgd.models.Task;
import io.dpgd.models.internal.Words;
import io.dpgd.models.internal.training.Targets;
import io.dpgd.models.internal.training.Workload;
import io.dpgd.sparse.internal.Spelling;
import io.dpgd.sparse.internal.rows.Strata;
import io.dpgd.sparse.io.InvalidDataException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Deals rows into folds so that each has about the same mix of labels. */
final class Folds {
  private static final int TARGET_BANDS = 10;

  private Folds() {}

  /**
   * Returns each row's fold. Sizes differ by at most one, within each stratum and overall. Rows of
   * weight 0 move no other row.
   */
  static int[] assign(Workload workload, int folds, long seed) {
    List<Integer> rows = countedRows(workload);
    requireEnough(workload, rows.size(), "rows", folds);
    // Random and shuffle are specified exactly, so a seed means the same on every JDK.
    Collections.shuffle(rows, new Random(seed));
    int[] strata = strata(workload.targets(), rows);
    rows.sort(Comparator.comparingInt(row -> strata[row]));
    int[] assignment = new int[strata.length];
    for (int turn = 0; turn < rows.size(); turn++) {
      assignment[rows.get(turn)] = turn % folds;
    }
    return assignment;
  }

  /** Gives each group, the largest first, to the fold that has least of the group's strata. */
  static int[] byGroup(Workload workload, List<String> names, int folds, long seed) {
    List<Integer> rows = countedRows(workload);
    Map<String, List<Integer>> byName = new LinkedHashMap<>();
    rows.forEach(row -> byName.computeIfAbsent(names.get(row), name -> new ArrayList<>()).add(row));
    List<List<Integer>> groups = new ArrayList<>(byName.values());
    requireEnough(workload, groups.size(), "groups", folds);
    Collections.shuffle(groups, new Random(seed));
    groups.sort(Comparator.comparingInt(group -> -group.size()));

    int[] strata = strata(workload.targets(), rows);
    int[][] loads = new int[folds][Arrays.stream(strata).max().orElseThrow() - Strata.NO_LABEL + 1];
    int[] sizes = new int[folds];
    int[] assignment = new int[strata.length];
    for (List<Integer> group : groups) {
      int best = 0;
      long least = Long.MAX_VALUE;
      for (int fold = 0; fold < folds; fold++) {
        long alike = 0;
        for (int row : group) {
          alike += loads[fold][strata[row] - Strata.NO_LABEL];
        }
        best = alike < least || (alike == least && sizes[fold] < sizes[best]) ? fold : best;
        least = Math.min(least, alike);
      }
      for (int row : group) {
        assignment[row] = best;
        loads[best][strata[row] - Strata.NO_LABEL]++;
      }
      sizes[best] += group.size();
    }
    return assignment;
  }

  private static List<Integer> countedRows(Workload workload) {
    double[] weights = workload.rowWeights();
    List<Integer> rows = new ArrayList<>();
    for (int row = 0; row < workload.targets().rows(); row++) {
      if (weights == null || weights[row] > 0) {
        rows.add(row);
      }
    }
    return rows;
  }

  private static void requireEnough(Workload workload, int count, String what, int folds) {
    if (count < folds) {
      throw new InvalidDataException(
          workload.data().source(), 0, count + " " + what + " are too few for " + folds + " folds");
    }
  }

  /** A row's stratum is its class, its rarest label, or the decile of its target. */
  private static int[] strata(Targets targets, List<Integer> shuffled) {
    if (targets.task() != Task.REGRESSION) {
      return targets.rarestClasses();
    }
    int[] strata = new int[targets.rows()];
    double[] values = targets.of(0);
    List<Integer> ascending = new ArrayList<>(shuffled);
    ascending.sort(Comparator.comparingDouble(row -> values[row]));
    for (int rank = 0; rank < ascending.size(); rank++) {
      strata[ascending.get(rank)] = (int) ((long) TARGET_BANDS * rank / ascending.size());
    }
    return strata;
  }

  /** Returns a warning about classes too small to be in every fold, or none. */
  static List<String> warnings(Targets targets, int folds) {
    int[] counts = targets.sizes();
    long small = Arrays.stream(counts).filter(count -> count < folds).count();
    for (int label = 0; label < counts.length; label++) {
      if (counts[label] < folds) {
        return List.of(
            ("there are fewer rows than the " + folds + " folds for " + Words.count(small, "label"))
                + (", such as "
                    + Spelling.quote(targets.labels().get(label))
                    + " with "
                    + counts[label]));
      }
    }
    return List.of();
  }
}
