/** Reads LIBSVM files, on several threads. */
@NullMarked
package io.dpgd.sparse.internal.libsvm;

import org.jspecify.annotations.NullMarked;
