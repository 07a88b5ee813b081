/** Collects the rows that the parser of any format finds. */
@NullMarked
package io.dpgd.sparse.internal.rows;

import org.jspecify.annotations.NullMarked;
