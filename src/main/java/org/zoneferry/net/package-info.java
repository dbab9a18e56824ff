/** Netty listeners and clients: UDP, TCP and TLS. */
@NullMarked
package org.zoneferry.net;

import org.jspecify.annotations.NullMarked;
