/** What a model consists of, and how it scores rows. */
@NullMarked
package io.dpgd.models.internal.model;

import org.jspecify.annotations.NullMarked;
