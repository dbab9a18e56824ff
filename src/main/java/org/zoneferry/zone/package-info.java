/** The immutable zone tree, how it is built and changed, the checks on it, and the catalog. */
@NullMarked
package org.zoneferry.zone;

import org.jspecify.annotations.NullMarked;
