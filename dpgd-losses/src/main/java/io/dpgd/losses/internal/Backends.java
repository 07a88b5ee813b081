package io.dpgd.losses.internal;

import io.dpgd.core.internal.MethodKind;
import io.dpgd.losses.Backend;
import io.dpgd.sparse.DenseMatrix;
import io.dpgd.sparse.DesignMatrix;
import io.dpgd.sparse.internal.kernel.Kernels;
import java.lang.System.Logger.Level;
import java.util.function.Function;

/** Chooses the back end of a fit. ND4J is loaded by name, so its jars may be absent. */
public final class Backends {
  // Measured costs in nanoseconds; docs/backends.md gives the commands and the machine.
  private static final double START_UP = 8e8;
  private static final double COPY_PER_CELL = 25;
  private static final double SAVING_PER_WIDE_CELL = 0.15;
  private static final double SAVING_PER_NARROW_CELL = 0.3;

  /** In rows shorter than this, Java's loops spend most of their time starting and ending. */
  private static final int NARROW = 16;

  /** Between narrow rows and these, the two back ends are level. */
  private static final int WIDE = 1000;

  /** From this many vectors on, Java shares each pass among them, which BLAS level 2 cannot. */
  public static final int SMALLEST_BLOCK = 3;

  /** Below this much work for an iteration, the Vector API does not repay its start-up. */
  private static final long SIMD_WORK = 2_000_000;

  /** Initialised on first use, so the reason for falling back is logged once. */
  private static final class Native {
    static final Function<DesignMatrix, Algebra> FACTORY = load();

    @SuppressWarnings("unchecked")
    private static Function<DesignMatrix, Algebra> load() {
      try {
        return (Function<DesignMatrix, Algebra>)
            Class.forName("io.dpgd.losses.internal.nd4j.Nd4jRuntime")
                .asSubclass(Function.class)
                .getDeclaredConstructor()
                .newInstance();
      } catch (ReflectiveOperationException | LinkageError e) {
        System.getLogger("io.dpgd")
            .log(Level.WARNING, "dpgd is using its Java back end: ND4J cannot load: " + reason(e));
        return matrix -> new JavaAlgebra(matrix, Kernels.scalar());
      }
    }

    private static String reason(Throwable failure) {
      Throwable root = failure;
      while (root.getCause() != null) {
        root = root.getCause();
      }
      return root instanceof ClassNotFoundException
          ? root.getMessage() + " is not on the class path"
          : root.toString();
    }
  }

  private Backends() {}

  public static Algebra open(FitPlan plan, int problems) {
    boolean wanted =
        plan.backend() == Backend.AUTO
            ? repaysNd4j(plan, problems)
            : plan.backend() == Backend.ND4J;
    if (wanted) {
      return nd4j(plan.matrix());
    }
    long vectors = (long) problems * plan.outputs();
    boolean simd = vectors >= SMALLEST_BLOCK && vectors * plan.matrix().nonzeros() >= SIMD_WORK;
    return new JavaAlgebra(plan.matrix(), simd ? Kernels.best() : Kernels.scalar());
  }

  /** Returns ND4J's algebra, or Java's where that cannot load. */
  public static Algebra nd4j(DesignMatrix matrix) {
    return Native.FACTORY.apply(matrix);
  }

  /** Never looks at the thread count, or the model would change with it. */
  private static boolean repaysNd4j(FitPlan plan, int problems) {
    DesignMatrix matrix = plan.matrix();
    long vectors = (long) problems * plan.outputs();
    int typical = MethodKind.of(plan.solver()).typicalIterations();
    double iterations = Math.min(typical, plan.options().maxIterations());
    return matrix instanceof DenseMatrix
        && breaksEven(
            matrix.rows(), matrix.columns(), iterations * vectors * plan.penalties().size())
        && !javaPrefersSparse(matrix, vectors);
  }

  /** Returns whether Java multiplies a table as a sparse matrix: to share passes, or skip zeros. */
  public static boolean javaPrefersSparse(DesignMatrix matrix, long vectors) {
    return vectors >= SMALLEST_BLOCK
        || matrix.nonzeros() < (long) matrix.rows() * matrix.columns() / 2;
  }

  /** Returns whether faster products repay starting ND4J and copying a dense matrix to it. */
  static boolean breaksEven(int rows, int columns, double iterations) {
    double saving =
        columns < NARROW ? SAVING_PER_NARROW_CELL : columns >= WIDE ? SAVING_PER_WIDE_CELL : 0;
    return (iterations * saving - COPY_PER_CELL) * rows * columns >= START_UP;
  }
}
