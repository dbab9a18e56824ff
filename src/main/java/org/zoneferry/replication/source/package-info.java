/** Looks at where a zone comes from, and finds it current, changed or at fault. */
@NullMarked
package org.zoneferry.replication.source;

import org.jspecify.annotations.NullMarked;
