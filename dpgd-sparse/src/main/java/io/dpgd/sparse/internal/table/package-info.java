/** Reads CSV, TSV and ARFF files, and gives their columns roles. */
@NullMarked
package io.dpgd.sparse.internal.table;

import org.jspecify.annotations.NullMarked;
