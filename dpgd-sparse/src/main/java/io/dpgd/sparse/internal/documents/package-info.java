/** Splits the formats with a record on each line: labelled text, fastText and JSON Lines. */
@NullMarked
package io.dpgd.sparse.internal.documents;

import org.jspecify.annotations.NullMarked;
