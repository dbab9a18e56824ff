/** Work on one thread that never blocks, and how it hands work to others. */
@NullMarked
package org.zoneferry.loop;

import org.jspecify.annotations.NullMarked;
