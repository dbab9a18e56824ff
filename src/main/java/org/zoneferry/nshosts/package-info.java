/** Finds the secondaries of a zone from its NS records, for notify-ns. */
@NullMarked
package org.zoneferry.nshosts;

import org.jspecify.annotations.NullMarked;
