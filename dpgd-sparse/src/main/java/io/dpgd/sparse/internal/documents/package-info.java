/** Reads files with a document on each line: labelled text and JSON Lines. */
@NullMarked
package io.dpgd.sparse.internal.documents;

import org.jspecify.annotations.NullMarked;
