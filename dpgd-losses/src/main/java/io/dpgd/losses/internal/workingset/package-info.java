/**
 * The engine for losses with a flat region, which works on the few rows that touch the solution.
 *
 * <p>It uses LIBLINEAR's scale, ½‖w‖² + Σ cᵢ·lossᵢ, where w = Σ αᵢ·xᵢ at the optimum.
 */
@NullMarked
package io.dpgd.losses.internal.workingset;

import org.jspecify.annotations.NullMarked;
