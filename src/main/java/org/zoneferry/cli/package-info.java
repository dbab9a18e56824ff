/** The commands, and the wiring of a server. */
@NullMarked
package org.zoneferry.cli;

import org.jspecify.annotations.NullMarked;
