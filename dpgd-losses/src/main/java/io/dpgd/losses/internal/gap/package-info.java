/** Bounds and estimates of a linear problem's gap. Not API: it may change in any release. */
@NullMarked
package io.dpgd.losses.internal.gap;

import org.jspecify.annotations.NullMarked;
