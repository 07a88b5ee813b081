/** Settles the role and type of each column, for every format alike. */
@NullMarked
package io.dpgd.sparse.internal.schema;

import org.jspecify.annotations.NullMarked;
