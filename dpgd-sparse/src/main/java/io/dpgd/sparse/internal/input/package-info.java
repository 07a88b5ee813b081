/** The layer under every format: stored bytes, compression, encodings, chunks and lines. */
@NullMarked
package io.dpgd.sparse.internal.input;

import org.jspecify.annotations.NullMarked;
