/** A log of queries and responses in the dnstap format, to a file or a Unix socket. */
@NullMarked
package org.zoneferry.dnstap;

import org.jspecify.annotations.NullMarked;
