/** Transfers, serial checks and NOTIFY as exchanges of messages, with no sockets. */
@NullMarked
package org.zoneferry.transfer;

import org.jspecify.annotations.NullMarked;
