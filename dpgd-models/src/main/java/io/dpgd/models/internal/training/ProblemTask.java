package io.dpgd.models.internal.training;

import io.dpgd.losses.internal.FitTask;
import org.jspecify.annotations.Nullable;

/** One problem of a data set, as the fitter asks for it. */
public abstract class ProblemTask implements FitTask {
  protected final int problem;
  private final double[] targets;
  private final RowWeighting weighting;

  protected ProblemTask(Targets targets, RowWeighting weighting, int problem) {
    this.problem = problem;
    this.targets = targets.of(problem);
    this.weighting = weighting;
  }

  @Override
  public final double[] targets() {
    return targets;
  }

  @Override
  public final double @Nullable [] rowWeights() {
    return weighting.of(problem, targets);
  }
}
