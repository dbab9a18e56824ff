/**
 * Iterative resolution (RFC 1034 section 5.3.3) as a state machine, with no socket and no clock.
 */
@NullMarked
package org.zoneferry.resolver.iterate;

import org.jspecify.annotations.NullMarked;
