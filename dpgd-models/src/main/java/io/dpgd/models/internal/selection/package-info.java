/** Cross-validation, and the tallies of right and wrong predictions that metrics come from. */
@NullMarked
package io.dpgd.models.internal.selection;

import org.jspecify.annotations.NullMarked;
