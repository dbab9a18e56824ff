/** Master files (RFC 1035 section 5), in and out. */
@NullMarked
package org.zoneferry.zonefile;

import org.jspecify.annotations.NullMarked;
