/** Names, types, serials, and DNS messages on the wire, with EDNS and TSIG. */
@NullMarked
package org.zoneferry.dns;

import org.jspecify.annotations.NullMarked;
