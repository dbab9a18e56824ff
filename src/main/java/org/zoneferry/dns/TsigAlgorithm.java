package org.zoneferry.dns;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** The TSIG algorithms of RFC 8945 section 6. */
public enum TsigAlgorithm {
  HMAC_MD5("hmac-md5.sig-alg.reg.int", "HmacMD5", 16),
  HMAC_SHA1("hmac-sha1", "HmacSHA1", 20),
  HMAC_SHA224("hmac-sha224", "HmacSHA224", 28),
  HMAC_SHA256("hmac-sha256", "HmacSHA256", 32),
  HMAC_SHA384("hmac-sha384", "HmacSHA384", 48),
  HMAC_SHA512("hmac-sha512", "HmacSHA512", 64);

  private final String wireName;
  private final String javaName;
  private final int macLength;

  TsigAlgorithm(String wireName, String javaName, int macLength) {
    this.wireName = wireName;
    this.javaName = javaName;
    this.macLength = macLength;
  }

  /** Finds an algorithm by its label or its name on the wire, in any letter case. */
  public static Optional<TsigAlgorithm> parse(String text) {
    String bare = text.endsWith(".") ? text.substring(0, text.length() - 1) : text;
    return Arrays.stream(values())
        .filter(one -> one.label().equalsIgnoreCase(bare) || one.wireName.equalsIgnoreCase(bare))
        .findFirst();
  }

  /** The name in configuration files, such as {@code hmac-sha256}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public int macLength() {
    return macLength;
  }

  Name wireName() {
    return Name.parse(wireName);
  }

  String javaName() {
    return javaName;
  }
}
