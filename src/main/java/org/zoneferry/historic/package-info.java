/** Services of the first name servers: completion (RFC 883) and IEN 61. */
@NullMarked
package org.zoneferry.historic;

import org.jspecify.annotations.NullMarked;
