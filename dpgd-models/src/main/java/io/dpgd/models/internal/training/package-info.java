/** Turns a data set into problems for the fitter, and their solutions into a model. */
@NullMarked
package io.dpgd.models.internal.training;

import org.jspecify.annotations.NullMarked;
