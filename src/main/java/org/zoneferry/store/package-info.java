/** Versions, deltas and timer state on disk. */
@NullMarked
package org.zoneferry.store;

import org.jspecify.annotations.NullMarked;
