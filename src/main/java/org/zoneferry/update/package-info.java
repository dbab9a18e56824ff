/** Dynamic updates as pure functions: a version and requests in, a change out (RFC 2136). */
@NullMarked
package org.zoneferry.update;

import org.jspecify.annotations.NullMarked;
