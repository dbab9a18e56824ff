/** What replication has done since start-up. */
@NullMarked
package org.zoneferry.replication.counts;

import org.jspecify.annotations.NullMarked;
