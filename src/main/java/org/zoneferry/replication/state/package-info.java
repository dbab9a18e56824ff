/** A zone's state as one immutable value, and what each event makes of it. */
@NullMarked
package org.zoneferry.replication.state;

import org.jspecify.annotations.NullMarked;
