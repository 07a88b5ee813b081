/** Where results, warnings and progress go. */
@NullMarked
package io.dpgd.cli.internal.console;

import org.jspecify.annotations.NullMarked;
