package org.zoneferry.net.linux;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A UDP socket that receives and sends many datagrams with one system call. One thread owns {@link
 * #receive} and {@link #send}; the other methods are for any.
 */
public final class BatchSocket implements AutoCloseable {
  /** How long a batch waits for room in the send buffer, before its replies are given up. */
  private static final int SEND_PATIENCE_MICROS = 100_000;

  private final int descriptor;
  private final boolean ipv6;
  private final boolean wildcard;
  private final BatchCalls calls;
  private @Nullable DatagramBatch lateReply;
  private boolean closed;

  private BatchSocket(int descriptor, boolean ipv6, boolean wildcard, BatchCalls calls) {
    this.descriptor = descriptor;
    this.ipv6 = ipv6;
    this.wildcard = wildcard;
    this.calls = calls;
  }

  /** Whether this is a system whose structures and numbers the package knows. */
  public static boolean suitsThisSystem() {
    String processor = System.getProperty("os.arch");
    return "Linux".equals(System.getProperty("os.name"))
        && ("amd64".equals(processor) || "aarch64".equals(processor));
  }

  /** Loads the native library on a system that suits, and returns why not if it cannot. */
  public static Optional<String> load() {
    try {
      Libc.errno();
      return Optional.empty();
    } catch (LinkageError e) {
      return Optional.of(String.valueOf(e.getCause() == null ? e.getMessage() : e.getCause()));
    }
  }

  /**
   * Binds a socket. {@code [::]} takes IPv4 too.
   *
   * @param shared whether other sockets have the same address, with the clients spread among them
   */
  public static BatchSocket bind(InetSocketAddress address, boolean shared, int bufferOctets)
      throws IOException {
    return bind(address, shared, bufferOctets, BatchCalls.KERNEL);
  }

  static BatchSocket bind(
      InetSocketAddress address, boolean shared, int bufferOctets, BatchCalls calls)
      throws IOException {
    boolean ipv6 = address.getAddress() instanceof Inet6Address;
    int family = ipv6 ? Libc.AF_INET6 : Libc.AF_INET;
    int descriptor = check(Libc.socket(family, Libc.SOCK_DGRAM | Libc.SOCK_CLOEXEC, 0));
    BatchSocket socket =
        new BatchSocket(descriptor, ipv6, address.getAddress().isAnyLocalAddress(), calls);
    try {
      socket.configure(shared, bufferOctets);
      byte[] sockaddr = sockaddr(family, address);
      check(Libc.bind(descriptor, sockaddr, sockaddr.length));
      return socket;
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  public DatagramBatch newBatch(int capacity) {
    return new DatagramBatch(capacity, ipv6, wildcard);
  }

  /**
   * Waits for a datagram, takes those behind it too, and returns their number. That may be none, as
   * after a signal.
   */
  public int receive(DatagramBatch batch) {
    int flags = Libc.MSG_WAITFORONE | Libc.MSG_TRUNC;
    int count = calls.receive(descriptor, batch.headers(), batch.capacity(), flags);
    if (count < 0 && count != -Libc.EINTR && count != -Libc.EAGAIN && count != -Libc.ENOMEM) {
      throw new UncheckedIOException(new IOException("recvmmsg: " + Libc.strerror(-count)));
    }
    return Math.max(count, 0);
  }

  /** Sends a batch's replies. One that cannot be sent is left out, and its client asks again. */
  public void send(DatagramBatch batch) {
    send(batch, 0);
  }

  /** Sends one reply from the address that was asked. It never waits. */
  public synchronized void sendLate(DatagramBatch.ReturnPath path, byte[] message, int length) {
    if (!closed) {
      if (lateReply == null) {
        lateReply = newBatch(1);
      }
      lateReply.reply(path, message, length);
      send(lateReply, Libc.MSG_DONTWAIT);
    }
  }

  /** The datagrams that the kernel has dropped, most likely because the receive buffer was full. */
  public synchronized long drops() {
    int[] figures = new int[Libc.SK_MEMINFO_DROPS + 1];
    if (!closed) {
      int[] length = {figures.length * Integer.BYTES};
      Libc.getsockopt(descriptor, Libc.SOL_SOCKET, Libc.SO_MEMINFO, figures, length);
    }
    return Integer.toUnsignedLong(figures[Libc.SK_MEMINFO_DROPS]);
  }

  /** Ends the wait in {@link #receive}, now and later, with an empty datagram. Sending goes on. */
  public synchronized void stopWaiting() {
    if (!closed) {
      Libc.shutdown(descriptor, Libc.SHUT_RD); // it reports ENOTCONN, but has its effect
    }
  }

  /** Only once the owner is done, since the descriptor's number will be used again. */
  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      Libc.close(descriptor);
    }
  }

  /** The call stops at the first reply that fails, and tells why only if that is the first. */
  private void send(DatagramBatch batch, int firstFlags) {
    int flags = firstFlags;
    int count = batch.takeReplies();
    for (int next = 0; next < count; ) {
      long headers = batch.replyHeaders() + (long) next * DatagramBatch.HEADER;
      int sent = calls.send(descriptor, headers, count - next, flags);
      if (sent == -Libc.EAGAIN) {
        flags = Libc.MSG_DONTWAIT; // the rest must not each wait as long again
      }
      if (sent != -Libc.EINTR) {
        next += Math.max(sent, 1);
      }
    }
  }

  private void configure(boolean shared, int bufferOctets) throws IOException {
    set(Libc.SOL_SOCKET, Libc.SO_REUSEPORT, shared ? 1 : 0);
    set(Libc.SOL_SOCKET, Libc.SO_RCVBUF, bufferOctets);
    set(Libc.SOL_SOCKET, Libc.SO_SNDBUF, bufferOctets);
    set(Libc.SOL_SOCKET, Libc.SO_SNDTIMEO, 0, 0, SEND_PATIENCE_MICROS, 0); // a timeval
    // A forged path-MTU message could make us fragment (RFC 9715 section 3.1).
    set(Libc.IPPROTO_IP, Libc.IP_MTU_DISCOVER, Libc.PMTUDISC_OMIT);
    if (ipv6) {
      set(Libc.IPPROTO_IPV6, Libc.IPV6_MTU_DISCOVER, Libc.PMTUDISC_OMIT);
      set(Libc.IPPROTO_IPV6, Libc.IPV6_V6ONLY, 0);
      set(Libc.IPPROTO_IPV6, Libc.IPV6_RECVPKTINFO, wildcard ? 1 : 0);
    } else {
      set(Libc.IPPROTO_IP, Libc.IP_PKTINFO, wildcard ? 1 : 0);
    }
  }

  private void set(int level, int name, int... value) throws IOException {
    check(Libc.setsockopt(descriptor, level, name, value, value.length * Integer.BYTES));
  }

  private static byte[] sockaddr(int family, InetSocketAddress address) {
    ByteBuffer out = ByteBuffer.allocate(family == Libc.AF_INET ? 16 : 28);
    out.putShort(Short.reverseBytes((short) family)).putShort((short) address.getPort());
    if (address.getAddress() instanceof Inet6Address six) {
      return out.putInt(0)
          .put(six.getAddress())
          .putInt(Integer.reverseBytes(six.getScopeId()))
          .array();
    }
    return out.put(address.getAddress().getAddress()).array();
  }

  private static int check(int result) throws IOException {
    if (result < 0) {
      throw new IOException(Libc.strerror(Libc.errno()));
    }
    return result;
  }
}
