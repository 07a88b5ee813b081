/** The engine that runs the core's methods on all rows, many problems to a pass. */
@NullMarked
package io.dpgd.losses.internal.lockstep;

import org.jspecify.annotations.NullMarked;
