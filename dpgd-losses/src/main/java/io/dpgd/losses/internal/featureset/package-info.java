/** The engine for penalties with an L1 part, which works on the few features that get a weight. */
@NullMarked
package io.dpgd.losses.internal.featureset;

import org.jspecify.annotations.NullMarked;
