package org.zoneferry.dns;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;

/**
 * A reusable IP address and port, so that a query needs no object for its sender. The address is
 * 128 bits in two halves; an IPv4 address is held as {@code ::ffff:a.b.c.d}.
 */
public final class AddressBuffer {
  private static final long IPV4_MARK = 0xffff;

  private long high;
  private long low;
  private int port;

  public static AddressBuffer of(InetAddress address) {
    AddressBuffer buffer = new AddressBuffer();
    buffer.set(address, 0);
    return buffer;
  }

  public void set(long newHigh, long newLow, int newPort) {
    high = newHigh;
    low = newLow;
    port = newPort;
  }

  public void setIpv4(int address, int newPort) {
    set(0, IPV4_MARK << Integer.SIZE | Integer.toUnsignedLong(address), newPort);
  }

  public void set(AddressBuffer other) {
    set(other.high, other.low, other.port);
  }

  public void set(InetSocketAddress address) {
    set(address.getAddress(), address.getPort());
  }

  public void set(InetAddress address, int newPort) {
    byte[] octets = address.getAddress();
    if (octets.length == Integer.BYTES) {
      setIpv4(Octets.i32(octets, 0), newPort);
    } else {
      set(Octets.i64(octets, 0), Octets.i64(octets, Long.BYTES), newPort);
    }
  }

  public long high() {
    return high;
  }

  public long low() {
    return low;
  }

  /** Zero if it is not known. */
  public int port() {
    return port;
  }

  public boolean isIpv4() {
    return high == 0 && low >>> Integer.SIZE == IPV4_MARK;
  }

  public InetAddress toInetAddress() {
    try {
      return InetAddress.getByAddress(
          ByteBuffer.allocate(2 * Long.BYTES).putLong(high).putLong(low).array());
    } catch (UnknownHostException e) {
      throw new IllegalStateException("sixteen octets are always an address", e);
    }
  }
}
