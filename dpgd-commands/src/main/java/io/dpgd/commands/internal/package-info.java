/** What dpgd, dpgd-bench and the Spark submit jar share. Not API: anything here may change. */
@NullMarked
package io.dpgd.commands.internal;

import org.jspecify.annotations.NullMarked;
