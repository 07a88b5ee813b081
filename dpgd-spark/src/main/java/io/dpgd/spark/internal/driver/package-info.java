/**
 * The driver's side of a fit: it runs the solvers, and turns what they ask into Spark jobs.
 *
 * <p>One job packs each partition into cached blocks of the sparse matrix A; rows never reach the
 * driver. An iteration is then two jobs, shared by up to 32 one-vs-rest classes. The probe sends a
 * direction d, computes q = A·d and the divergence along it, and returns scalars. The gradient job
 * sends a step length t, adds t·q to the margins, and returns the loss and the gradient, only for
 * the columns that a partition uses.
 *
 * <p>Two more jobs take the first gradient and confirm the result. A first line search, a step that
 * the guard rejects, and each iteration at tolerances near rounding add one or two, and the
 * baselines with a line search add more. A free intercept's bound comes with each gradient. With λ
 * = 0 or the Cauchy penalty, an estimate of the gap takes a job for each product with the Hessian,
 * up to 300. The metric stays fixed during a fit.
 *
 * <p>With the accelerated solver, wide vectors travel at four bytes a number until that would blur
 * the gradient, and the result is always confirmed in full precision. Executors keep nothing that
 * cannot be rebuilt: the point is broadcast every 16 steps, and an executor that has lost its
 * margins recomputes them from it and the directions since.
 *
 * <p>By arithmetic, not measurement, an iteration on 10⁹ rows and 10⁷ features would take five
 * seconds, with 12.5 GB cached on each executor and 12 GB on the driver. That assumes a binary
 * problem, 100 nonzeros a row, 100 executors of 16 cores, 1,600 partitions that each use 30% of the
 * columns, links of 1 GB/s, 5 ns for a nonzero in a product, and a tree of depth 3. In one
 * iteration, the two products take 0.6 s, and broadcasting 40 MB takes 0.3 s. Gradients of 13 MB a
 * partition take 2 s through the tree. The solver's 50 passes over vectors of 80 MB take 1 s, and
 * scheduling 3,346 tasks takes 1 s. The solver holds 4.8 GB, and the packing job returns about 3.8
 * GB to the driver, which {@code spark.driver.maxResultSize} must allow. With K classes, work and
 * traffic are K times as large. Softmax also needs K times the driver's memory, while one-vs-rest
 * takes as many classes at a time as fit.
 */
@NullMarked
package io.dpgd.spark.internal.driver;

import org.jspecify.annotations.NullMarked;
