/** The servers that follow this one: NOTIFY, probes and outgoing transfers. */
@NullMarked
package org.zoneferry.replication.downstream;

import org.jspecify.annotations.NullMarked;
