package org.zoneferry.answer;

import org.zoneferry.dns.AddressBuffer;
import org.zoneferry.dns.Entropy;
import org.zoneferry.dns.Octets;

/**
 * Makes and checks DNS cookies (RFC 7873) in the interoperable form of RFC 9018. Times are seconds
 * since 1970.
 */
public final class ServerCookies {
  public static final int SECRET_LENGTH = 16;

  static final int CLIENT_LENGTH = 8;
  static final int LENGTH = 24;
  private static final int TIME_AT = 12;
  private static final int HASH_AT = 16;
  private static final int VERSION = 1;
  private static final int MAX_AGE_SECONDS = 3600;
  private static final int MAX_LEAD_SECONDS = 300;

  /** RFC 7873 section 7.1. */
  private static final int SECRET_LIFE_SECONDS = 86_400;

  private final boolean changesSecret;
  private volatile Keys keys;

  /** The previous key goes on vouching for the cookies that it made. */
  private record Keys(SipHash current, SipHash previous, long since) {}

  /** With a secret that other servers may share, and that only the operator changes. */
  public ServerCookies(byte[] secret) {
    this(secret, false);
  }

  private ServerCookies(byte[] secret, boolean changesSecret) {
    this.changesSecret = changesSecret;
    SipHash key = SipHash.withKey(secret);
    keys = new Keys(key, key, 0);
  }

  /** With a random secret, which is replaced every day. */
  public static ServerCookies random() {
    return new ServerCookies(Entropy.bytes(SECRET_LENGTH), true);
  }

  /** RFC 7873 section 5.2.2. */
  static boolean isLegalLength(int length) {
    return length == CLIENT_LENGTH || (length >= 16 && length <= 40);
  }

  /** Whether an option proves that its sender received a response at this address lately. */
  boolean isValid(byte[] option, int at, int length, AddressBuffer client, long now) {
    if (length != LENGTH || option[at + CLIENT_LENGTH] != VERSION) {
      return false;
    }
    int age = (int) now - Octets.i32(option, at + TIME_AT);
    long claimed = Octets.i64(option, at + HASH_AT);
    Keys known = keysAt(now);
    return age <= MAX_AGE_SECONDS
        && age >= -MAX_LEAD_SECONDS
        && (claimed == hash(known.current, option, at, client)
            || (now - known.since <= MAX_AGE_SECONDS
                && claimed == hash(known.previous, option, at, client)));
  }

  /** Fills {@code renewed} with the option for the response: the client's cookie, and ours. */
  void renew(byte[] option, int at, AddressBuffer client, long now, byte[] renewed) {
    System.arraycopy(option, at, renewed, 0, CLIENT_LENGTH);
    Octets.put32(renewed, CLIENT_LENGTH, VERSION << 24);
    Octets.put32(renewed, TIME_AT, (int) now);
    Octets.put64(renewed, HASH_AT, hash(keysAt(now).current, renewed, 0, client));
  }

  private Keys keysAt(long now) {
    Keys known = keys;
    return changesSecret && Math.abs(now - known.since) >= SECRET_LIFE_SECONDS
        ? replace(known, now)
        : known;
  }

  private synchronized Keys replace(Keys old, long now) {
    if (keys.since == old.since) {
      keys = new Keys(SipHash.withKey(Entropy.bytes(SECRET_LENGTH)), old.current, now);
    }
    return keys;
  }

  private static long hash(SipHash key, byte[] cookie, int at, AddressBuffer client) {
    long theirs = Octets.i64(cookie, at);
    long stamp = Octets.i64(cookie, at + CLIENT_LENGTH);
    return client.isIpv4()
        ? key.hash(theirs, stamp, client.low() << Integer.SIZE, 0, HASH_AT + Integer.BYTES)
        : key.hash(theirs, stamp, client.high(), client.low(), HASH_AT + 2 * Long.BYTES);
  }
}
