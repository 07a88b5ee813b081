/** Turns sparse rows and tables into the columns that a model's weights belong to. */
@NullMarked
package io.dpgd.models.internal.features;

import org.jspecify.annotations.NullMarked;
