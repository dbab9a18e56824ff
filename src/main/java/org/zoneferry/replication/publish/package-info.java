/** Turns a candidate into a durable version, a hold or a rejection. */
@NullMarked
package org.zoneferry.replication.publish;

import org.jspecify.annotations.NullMarked;
