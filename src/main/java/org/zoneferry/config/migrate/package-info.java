/** Turns the configurations of BIND, NSD and Knot into Zoneferry's, without widening access. */
@NullMarked
package org.zoneferry.config.migrate;

import org.jspecify.annotations.NullMarked;
