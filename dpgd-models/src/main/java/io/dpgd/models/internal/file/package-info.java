/** Reads and writes dpgd's model files, and reads LIBLINEAR's. */
@NullMarked
package io.dpgd.models.internal.file;

import org.jspecify.annotations.NullMarked;
