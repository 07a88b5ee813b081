package io.dpgd.spark;

import io.dpgd.core.Solver;
import io.dpgd.losses.Intercept;
import io.dpgd.losses.Loss;
import io.dpgd.models.internal.Words;
import io.dpgd.spark.internal.ml.Stages;
import java.util.Arrays;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.Params;

/**
 * The Params of dpgd's estimators and models. The objective is the weighted mean loss plus
 * (λ/2)‖w‖², on features as they are. Not for users to implement.
 */
public interface DpgdParams extends Params {
  /** The name of a smooth loss from {@link Loss#names()}: by default "logistic" or "squared". */
  default Param<String> loss() {
    return Stages.choice(this, "loss", "the loss of one row", Loss.names());
  }

  /** The p of "powered-hinge" and "lp", or the ε of "epsilon-insensitive". */
  default DoubleParam lossParameter() {
    return new DoubleParam(
        this,
        "lossParameter",
        "p or epsilon, for a loss that has one (>= 0)",
        ParamValidators.inRange(0, Double.MAX_VALUE));
  }

  /** LIBLINEAR's C, which sets λ = 1/(C·n) for rows of total weight n; 1 by default. */
  default DoubleParam c() {
    return new DoubleParam(
        this,
        "c",
        "the inverse strength of the L2 penalty: lambda = 1/(c * total weight) (> 0)",
        ParamValidators.inRange(0, Double.MAX_VALUE, false, true));
  }

  /**
   * λ itself, as in MLlib. Set this or {@link #c()}, not both. With row weights it differs from the
   * command's {@code --lambda}, which divides the loss by the number of rows and not by their
   * weight.
   */
  default DoubleParam regParam() {
    return new DoubleParam(
        this,
        "regParam",
        "lambda, the strength of the L2 penalty, in place of c (>= 0)",
        ParamValidators.inRange(0, Double.MAX_VALUE));
  }

  /** "penalized" (the default), "free" (as in MLlib) or "none": see {@link Intercept}. */
  default Param<String> interceptMode() {
    return Stages.choice(
        this,
        "interceptMode",
        "how the constant term is treated",
        Arrays.stream(Intercept.values()).map(Words::id).toList());
  }

  /** The {@link Solver#id()} of the method; "accelerated" by default. */
  default Param<String> solver() {
    return Stages.choice(
        this, "solver", "the method", Arrays.stream(Solver.values()).map(Solver::id).toList());
  }

  /**
   * The bound on the relative objective gap, or on an estimate of it where the gap has no
   * certificate; 1e-4 by default.
   */
  default DoubleParam tol() {
    return new DoubleParam(
        this,
        "tol",
        "the relative objective gap at which to stop (>= 0)",
        ParamValidators.inRange(0, Double.MAX_VALUE));
  }

  /** The most iterations for each problem; 10,000 by default. */
  default IntParam maxIter() {
    return new IntParam(this, "maxIter", "the most iterations (>= 0)", ParamValidators.gtEq(0));
  }

  /** The column of row weights; without one, every row weighs 1. */
  default Param<String> weightCol() {
    return new Param<>(uid(), "weightCol", "the column of row weights");
  }

  /** The levels of the tree that sums gradients; 2 by default. More levels spare the driver. */
  default IntParam aggregationDepth() {
    return new IntParam(
        this, "aggregationDepth", "the depth of the summing tree (>= 2)", ParamValidators.gtEq(2));
  }

  /** Returns the value of {@link #loss()}. */
  default String getLoss() {
    return getOrDefault(loss());
  }

  /** Returns the value of {@link #lossParameter()}, which must have been set. */
  default double getLossParameter() {
    return (Double) getOrDefault(lossParameter());
  }

  /** Returns the value of {@link #c()}. */
  default double getC() {
    return (Double) getOrDefault(c());
  }

  /** Returns the value of {@link #regParam()}, which must have been set. */
  default double getRegParam() {
    return (Double) getOrDefault(regParam());
  }

  /** Returns the value of {@link #interceptMode()}. */
  default String getInterceptMode() {
    return getOrDefault(interceptMode());
  }

  /** Returns the value of {@link #solver()}. */
  default String getSolver() {
    return getOrDefault(solver());
  }

  /** Returns the value of {@link #tol()}. */
  default double getTol() {
    return (Double) getOrDefault(tol());
  }

  /** Returns the value of {@link #maxIter()}. */
  default int getMaxIter() {
    return (Integer) getOrDefault(maxIter());
  }

  /** Returns the value of {@link #weightCol()}, which must have been set. */
  default String getWeightCol() {
    return getOrDefault(weightCol());
  }

  /** Returns the value of {@link #aggregationDepth()}. */
  default int getAggregationDepth() {
    return (Integer) getOrDefault(aggregationDepth());
  }
}
