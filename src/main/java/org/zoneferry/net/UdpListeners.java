package org.zoneferry.net;

import java.net.InetSocketAddress;
import java.util.OptionalLong;

/** The server's UDP sockets, and the threads that answer on them. */
sealed interface UdpListeners extends AutoCloseable permits NativeUdp, NettyUdp {
  /** What each socket asks for in each direction. The kernel may grant less. */
  int SOCKET_BUFFER = 4 << 20;

  void bind(InetSocketAddress address) throws ListenException;

  /** Starts reading. It may be called again, and after {@link #close}. */
  void open();

  /** The datagrams that the kernel has dropped, if that can be known. */
  OptionalLong drops();

  @Override
  void close();
}
