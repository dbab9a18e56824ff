/** The status table: the zones' states, as operators read them. */
@NullMarked
package org.zoneferry.replication.status;

import org.jspecify.annotations.NullMarked;
