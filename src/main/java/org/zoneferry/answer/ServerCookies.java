package org.zoneferry.answer;

import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.Arrays;
import org.zoneferry.dns.Octets;

/** Makes and checks DNS cookies (RFC 7873) in the interoperable form of RFC 9018. */
public final class ServerCookies {
  public static final int SECRET_LENGTH = 16;

  static final int CLIENT_LENGTH = 8;
  private static final int TIME_AT = 12;
  private static final int HASH_AT = 16;
  private static final int LENGTH = 24;
  private static final int VERSION = 1;
  private static final int MAX_AGE_SECONDS = 3600;
  private static final int MAX_LEAD_SECONDS = 300;

  private final byte[] secret;

  public ServerCookies(byte[] secret) {
    this.secret = secret.clone();
  }

  /** RFC 7873 section 5.2.2. */
  static boolean isWellFormed(byte[] option) {
    return option.length == CLIENT_LENGTH || (option.length >= 16 && option.length <= 40);
  }

  /** Whether the option proves that its sender received a response at this address lately. */
  boolean isValid(byte[] option, InetAddress client, Instant now) {
    if (option.length != LENGTH || option[CLIENT_LENGTH] != VERSION) {
      return false;
    }
    int age = (int) now.getEpochSecond() - Octets.i32(option, TIME_AT);
    return age <= MAX_AGE_SECONDS
        && age >= -MAX_LEAD_SECONDS
        && MessageDigest.isEqual(hash(option, client), Arrays.copyOfRange(option, HASH_AT, LENGTH));
  }

  /** The option for the response: the client's cookie and a fresh one of ours. */
  byte[] renew(byte[] option, InetAddress client, Instant now) {
    ByteBuffer cookie = ByteBuffer.allocate(LENGTH).put(option, 0, CLIENT_LENGTH);
    cookie.putInt(VERSION << 24).putInt((int) now.getEpochSecond());
    return cookie.put(hash(cookie.array(), client)).array();
  }

  private byte[] hash(byte[] cookie, InetAddress client) {
    byte[] address = client.getAddress();
    return SipHash.hash(
        secret,
        ByteBuffer.allocate(HASH_AT + address.length).put(cookie, 0, HASH_AT).put(address).array());
  }
}
