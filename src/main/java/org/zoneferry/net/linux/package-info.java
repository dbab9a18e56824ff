/** UDP sockets driven by Linux's own calls, a batch of datagrams at a time. */
@NullMarked
package org.zoneferry.net.linux;

import org.jspecify.annotations.NullMarked;
