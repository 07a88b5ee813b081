/** The argument parser, and the one definition of the training options. */
@NullMarked
package io.dpgd.commands.internal.options;

import org.jspecify.annotations.NullMarked;
