/** A zone's keys as a pure state machine over time and evidence (RFCs 6781 and 7583). */
@NullMarked
package org.zoneferry.sign.keys;

import org.jspecify.annotations.NullMarked;
