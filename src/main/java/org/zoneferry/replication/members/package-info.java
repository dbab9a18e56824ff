/** Decides which zones there are, from the configuration and the catalog zones. */
@NullMarked
package org.zoneferry.replication.members;

import org.jspecify.annotations.NullMarked;
