/** Turns documents into TF-IDF features. */
@NullMarked
package io.dpgd.models.internal.text;

import org.jspecify.annotations.NullMarked;
