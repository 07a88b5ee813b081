package io.dpgd.core.internal;

/** Algorithm 1 of the paper. */
final class AdaptiveDpgd implements Method {
  /** A ratio below this comes from a probe that all but overflowed. */
  private static final double COLLAPSE = 1e-8;

  private final Problem problem;
  private final DescentRay ray;
  private final double eta;
  private final StepRule rule;
  private final StepRule.Estimates k = new StepRule.Estimates();
  private final Vector previousGradient;
  private double limit;
  private double symmetrised;
  private double directionSquare;

  AdaptiveDpgd(DescentRay ray) {
    this.ray = ray;
    problem = ray.problem;
    eta = ray.eta;
    rule =
        eta == 0
            ? new ConvexRule()
            : new WeaklyConvexRule(eta, ray.options.growthRate(), ray.options.growthCap());
    previousGradient = problem.newVector();
  }

  @Override
  public void aim(double gradientNorm) {
    if (k.gamma == 0) {
      ray.aim(gradientNorm, ray.firstTrial());
    } else {
      double stepSquare = k.gamma * (k.gamma * directionSquare);
      double forward = convexified(problem.forwardDivergence(), stepSquare);
      double backward = convexified(problem.backwardDivergence(), stepSquare);
      symmetrised = forward + backward;
      k.backwardShare = backward / symmetrised;
      k.curvature = symmetrised / stepSquare;

      limit = rule.growthLimit(k.beta, k.gamma);
      // T_k(x_{k−1}) = x_k, so the paper's auxiliary point lies on the next ray.
      ray.aim(gradientNorm, rule.probeFactor(limit) * k.gamma);

      previousGradient.set(1, previousGradient, -1, problem.gradient());
      k.smoothness = Math.max(0, previousGradient.dot(ray.directionChange())) / symmetrised;
    }
    previousGradient.set(1, problem.gradient());
    directionSquare = eta == 0 ? 0 : ray.direction().dot(ray.direction());
  }

  @Override
  public double step() {
    if (k.gamma == 0) {
      return begin(ray.firstStep(true));
    }
    double delta = rule.probeFactor(limit);
    double probe = delta * k.gamma;
    double ahead = convexified(problem.divergence(probe), probe * (probe * directionSquare));
    k.probeRatio = 2 * ahead / (delta * delta * symmetrised);

    // No curvature behind or ahead: as in the paper's safeguard, take the growth candidate.
    double beta = symmetrised == 0 && ahead == 0 ? limit : rule.ratio(limit, k);
    if (!(beta >= COLLAPSE)) {
      return begin(ray.search(k.gamma, true));
    }
    k.beta = beta;
    k.previousLimit = limit;
    k.gamma *= beta;
    problem.move(k.gamma, true);
    return k.gamma;
  }

  /** Starts the algorithm, or starts it again, from a step just taken. */
  private double begin(double gamma) {
    k.gamma = gamma;
    k.beta = 1;
    k.previousLimit = rule.growthLimit(1, gamma);
    return gamma;
  }

  /** Turns a divergence of f into one of g = f + (η/2)‖x‖², which only rounding makes negative. */
  private double convexified(double divergence, double distanceSquare) {
    return Math.max(0, divergence + eta / 2 * distanceSquare);
  }
}
