/** Checks that a zone is what its publisher made: its digest and its signatures. */
@NullMarked
package org.zoneferry.zone.integrity;

import org.jspecify.annotations.NullMarked;
