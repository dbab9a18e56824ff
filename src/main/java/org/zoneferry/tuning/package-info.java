/**
 * What makes a server start sooner and keep a small heap. It would be correct without any of it.
 */
@NullMarked
package org.zoneferry.tuning;

import org.jspecify.annotations.NullMarked;
