/** When a zone is checked and when it expires. Only this part knows that clocks are set. */
@NullMarked
package org.zoneferry.replication.timing;

import org.jspecify.annotations.NullMarked;
