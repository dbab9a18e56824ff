package org.zoneferry.config.migrate;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.zoneferry.config.Addresses;
import org.zoneferry.config.Network;

/**
 * A set of IP addresses as a binary tree of their bits, below a first branch for the family. It
 * turns "this network except that host" into plain networks.
 */
sealed interface AddressSet {

  /** Every address with the bits so far, or none of them. */
  enum Whole implements AddressSet {
    NONE,
    ALL
  }

  record Split(AddressSet zero, AddressSet one) implements AddressSet {}

  /** Parses an address, {@code address/length}, {@code address&mask} or {@code first-last}. */
  static Optional<AddressSet> parse(String text) {
    String[] parts = text.split("[/&-]", 2);
    byte[] address = octets(parts[0]);
    int bits = address.length * Byte.SIZE;
    if (bits == 0) {
      return Optional.empty();
    }
    BigInteger first = new BigInteger(1, address);
    BigInteger all = BigInteger.ONE.shiftLeft(bits).subtract(BigInteger.ONE);
    if (parts.length == 1) {
      return Optional.of(range(first, first, bits));
    }
    char separator = text.charAt(parts[0].length());
    BigInteger hostMask;
    if (separator == '/' && parts[1].matches("\\d{1,3}") && Integer.parseInt(parts[1]) <= bits) {
      hostMask = all.shiftRight(Integer.parseInt(parts[1]));
    } else if (separator == '/' || octets(parts[1]).length != address.length) {
      return Optional.empty();
    } else if (separator == '-') {
      return Optional.of(range(first, new BigInteger(1, octets(parts[1])), bits));
    } else {
      hostMask = all.andNot(new BigInteger(1, octets(parts[1])));
    }
    return hostMask.bitCount() == hostMask.bitLength()
        ? Optional.of(range(first.andNot(hostMask), first.or(hostMask), bits))
        : Optional.empty();
  }

  default AddressSet plus(AddressSet other) {
    return choose(this, Whole.ALL, other);
  }

  default AddressSet and(AddressSet other) {
    return choose(this, other, Whole.NONE);
  }

  default AddressSet minus(AddressSet other) {
    return choose(other, Whole.NONE, this);
  }

  default boolean isEmpty() {
    return equals(Whole.NONE);
  }

  /** The fewest networks that make up the set. */
  default List<Network> networks() {
    List<Network> networks = new ArrayList<>();
    collect(half(this, false), new byte[4], 0, networks);
    collect(half(this, true), new byte[16], 0, networks);
    return networks;
  }

  /** Java reads an IPv4-mapped address as IPv4, which the original server does not. */
  private static byte[] octets(String text) {
    return Addresses.parseLiteral(text)
        .map(InetAddress::getAddress)
        .filter(octets -> text.contains(":") == (octets.length > 4) && !text.contains("%"))
        .orElse(new byte[0]);
  }

  private static AddressSet range(BigInteger first, BigInteger last, int bits) {
    AddressSet family = between(first, last, bits);
    return bits == Integer.SIZE ? join(family, Whole.NONE) : join(Whole.NONE, family);
  }

  private static AddressSet between(BigInteger first, BigInteger last, int bits) {
    BigInteger highest = BigInteger.ONE.shiftLeft(bits).subtract(BigInteger.ONE);
    if (last.signum() < 0 || first.compareTo(highest) > 0) {
      return Whole.NONE;
    }
    if (first.signum() <= 0 && last.compareTo(highest) >= 0) {
      return Whole.ALL;
    }
    BigInteger middle = BigInteger.ONE.shiftLeft(bits - 1);
    return join(
        between(first, last, bits - 1),
        between(first.subtract(middle), last.subtract(middle), bits - 1));
  }

  /**
   * The set that agrees with {@code inside} within {@code test}, and with {@code outside}
   * elsewhere.
   */
  private static AddressSet choose(AddressSet test, AddressSet inside, AddressSet outside) {
    if (test instanceof Split split) {
      return join(
          choose(split.zero, half(inside, false), half(outside, false)),
          choose(split.one, half(inside, true), half(outside, true)));
    }
    return test.isEmpty() ? outside : inside;
  }

  private static AddressSet half(AddressSet set, boolean one) {
    if (set instanceof Split split) {
      return one ? split.one : split.zero;
    }
    return set;
  }

  private static AddressSet join(AddressSet zero, AddressSet one) {
    return zero instanceof Whole && zero.equals(one) ? zero : new Split(zero, one);
  }

  private static void collect(AddressSet set, byte[] prefix, int length, List<Network> out) {
    if (set instanceof Split split) {
      byte[] upper = prefix.clone();
      upper[length / Byte.SIZE] |= (byte) (0x80 >> (length % Byte.SIZE));
      collect(split.zero, prefix, length + 1, out);
      collect(split.one, upper, length + 1, out);
    } else if (!set.isEmpty()) {
      try {
        out.add(new Network(InetAddress.getByAddress(prefix), length));
      } catch (UnknownHostException e) {
        throw new AssertionError("an address has 4 or 16 octets", e);
      }
    }
  }
}
