/** The subcommands of dpgd, with their own options and reports. */
@NullMarked
package io.dpgd.cli.internal.command;

import org.jspecify.annotations.NullMarked;
