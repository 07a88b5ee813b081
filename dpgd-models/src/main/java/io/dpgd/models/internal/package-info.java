/** Shared by this module's packages. Not for users: anything here may change in any release. */
@NullMarked
package io.dpgd.models.internal;

import org.jspecify.annotations.NullMarked;
