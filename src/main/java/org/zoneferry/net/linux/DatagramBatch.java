package org.zoneferry.net.linux;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.zoneferry.dns.AddressBuffer;

/**
 * The memory that the kernel fills with datagrams and takes their replies from. A reply overwrites
 * the datagram in its slot, and goes back by the addresses that came with it. It is for one thread.
 */
public final class DatagramBatch {
  /** The longest datagram that a slot holds. */
  public static final int MAX_LENGTH = 4096;

  // struct mmsghdr
  static final int HEADER = 64;
  private static final int MSG_NAME = 0;
  private static final int MSG_NAMELEN = 8;
  private static final int MSG_IOV = 16;
  private static final int MSG_IOVLEN = 24;
  private static final int MSG_CONTROL = 32;
  private static final int MSG_CONTROLLEN = 40;
  private static final int MSG_LEN = 56;

  // A slot: an iovec for each direction, a sockaddr, a control message, and the datagram. Its size
  // is no multiple of a page, so the slots do not compete for the same lines of the cache.
  private static final int IOV_IN = 0;
  private static final int IOV_OUT = 16;
  private static final int IOV_LEN = 8;
  private static final int SOCKADDR = 32;
  private static final int CONTROL = 64;
  private static final int DATA = 128;
  private static final int SLOT = DATA + MAX_LENGTH + 64;

  // sockaddr_in and sockaddr_in6
  private static final int PORT = SOCKADDR + 2;
  private static final int IPV4_ADDRESS = SOCKADDR + 4;
  private static final int IPV6_ADDRESS = SOCKADDR + 8;

  // in_pktinfo and in6_pktinfo, after their cmsghdr
  private static final int IPV4_INTERFACE = CONTROL + 16;
  private static final int IPV4_ASKED = CONTROL + 20;
  private static final int IPV6_ASKED = CONTROL + 16;
  private static final int IPV6_INTERFACE = CONTROL + 32;
  private static final int LINK_LOCAL_PREFIX = 0xfe80 >> 6;

  private final ByteBuffer memory;
  private final long base;
  private final int capacity;
  private final boolean ipv6;
  private final boolean packetInfo;
  private int replies;

  /** The way back to a datagram's sender, for a reply that comes after the batch has gone. */
  public static final class ReturnPath {
    private final byte[] addresses = new byte[DATA - SOCKADDR];
  }

  /** With {@code packetInfo}, each datagram says which of our addresses it came to. */
  DatagramBatch(int capacity, boolean ipv6, boolean packetInfo) {
    this.capacity = capacity;
    this.ipv6 = ipv6;
    this.packetInfo = packetInfo;
    memory =
        ByteBuffer.allocateDirect(capacity * (2 * HEADER + SLOT) + HEADER)
            .alignedSlice(HEADER)
            .order(ByteOrder.LITTLE_ENDIAN);
    base = Libc.addressOf(memory);
    for (int i = 0; i < capacity; i++) {
      int slot = slot(i);
      memory.putLong(slot + IOV_IN, base + slot + DATA);
      memory.putLong(slot + IOV_IN + IOV_LEN, MAX_LENGTH);
      memory.putLong(slot + IOV_OUT, base + slot + DATA);
      // The kernel writes back the lengths that it used, which are always these.
      for (int header : new int[] {i * HEADER, replyHeader(i)}) {
        memory.putInt(header + MSG_NAMELEN, ipv6 ? 28 : 16);
        memory.putLong(header + MSG_IOVLEN, 1);
        memory.putLong(header + MSG_CONTROLLEN, !packetInfo ? 0 : ipv6 ? 40 : 32);
      }
      point(i * HEADER, slot, IOV_IN);
    }
  }

  /** The length that a datagram had on the wire, even if that is more than its slot holds. */
  public int length(int index) {
    return memory.getInt(index * HEADER + MSG_LEN);
  }

  /** Copies the first {@code length} octets of a datagram. */
  public void read(int index, byte[] into, int at, int length) {
    memory.get(slot(index) + DATA, into, at, length);
  }

  public void readSender(int index, AddressBuffer into) {
    int slot = slot(index);
    int port = Character.reverseBytes(memory.getChar(slot + PORT));
    readAddress(slot + (ipv6 ? IPV6_ADDRESS : IPV4_ADDRESS), port, into);
  }

  /** On a wildcard socket, sets the address that a datagram came to. The port stays as it is. */
  public void readAsked(int index, AddressBuffer into) {
    if (packetInfo) {
      readAddress(slot(index) + (ipv6 ? IPV6_ASKED : IPV4_ASKED), into.port(), into);
    }
  }

  /** Queues the reply to a datagram, which can no longer be read afterwards. */
  public void reply(int index, byte[] message, int length) {
    int slot = slot(index);
    memory.put(slot + DATA, message, 0, length);
    memory.putLong(slot + IOV_OUT + IOV_LEN, length);
    if (packetInfo && !(ipv6 && isLinkLocal(slot + IPV6_ASKED))) {
      // The routes choose the interface, which need not be the one that the query came in on.
      memory.putInt(slot + (ipv6 ? IPV6_INTERFACE : IPV4_INTERFACE), 0);
    }
    point(replyHeader(replies++), slot, IOV_OUT);
  }

  public ReturnPath returnPath(int index) {
    ReturnPath path = new ReturnPath();
    memory.get(slot(index) + SOCKADDR, path.addresses);
    return path;
  }

  void reply(ReturnPath path, byte[] message, int length) {
    memory.put(slot(0) + SOCKADDR, path.addresses);
    reply(0, message, length);
  }

  int capacity() {
    return capacity;
  }

  long headers() {
    return base;
  }

  long replyHeaders() {
    return base + replyHeader(0);
  }

  /** Returns how many replies are queued, and empties the queue. */
  int takeReplies() {
    int count = replies;
    replies = 0;
    return count;
  }

  private void point(int header, int slot, int iovec) {
    memory.putLong(header + MSG_NAME, base + slot + SOCKADDR);
    memory.putLong(header + MSG_IOV, base + slot + iovec);
    memory.putLong(header + MSG_CONTROL, packetInfo ? base + slot + CONTROL : 0);
  }

  private void readAddress(int at, int port, AddressBuffer into) {
    if (ipv6) {
      long high = Long.reverseBytes(memory.getLong(at));
      into.set(high, Long.reverseBytes(memory.getLong(at + Long.BYTES)), port);
    } else {
      into.setIpv4(Integer.reverseBytes(memory.getInt(at)), port);
    }
  }

  private boolean isLinkLocal(int at) {
    return Character.reverseBytes(memory.getChar(at)) >> 6 == LINK_LOCAL_PREFIX;
  }

  private int replyHeader(int index) {
    return (capacity + index) * HEADER;
  }

  private int slot(int index) {
    return 2 * capacity * HEADER + index * SLOT;
  }
}
