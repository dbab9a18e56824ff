package org.zoneferry.sign.crypto;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.security.AlgorithmParameters;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.interfaces.ECPrivateKey;
import java.security.interfaces.EdECPrivateKey;
import java.security.interfaces.RSAPrivateCrtKey;
import java.security.interfaces.RSAPublicKey;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.ECParameterSpec;
import java.security.spec.ECPoint;
import java.security.spec.ECPrivateKeySpec;
import java.security.spec.ECPublicKeySpec;
import java.security.spec.EdECPrivateKeySpec;
import java.security.spec.KeySpec;
import java.security.spec.NamedParameterSpec;
import java.security.spec.RSAPrivateCrtKeySpec;
import java.security.spec.RSAPublicKeySpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.zoneferry.config.SignSettings.Algorithm;
import org.zoneferry.dns.Octets;

/** Keys between Java's forms and those of DNSSEC (RFCs 3110, 6605 and 8080). */
final class KeyForms {
  private static final int RSA_BITS = 2048;
  private static final int ED25519_LENGTH = 32;

  /** What precedes the raw key in its X.509 form (RFC 8410). */
  private static final String ED25519_PREFIX = "302a300506032b6570032100";

  private KeyForms() {}

  static String family(Algorithm algorithm) {
    return switch (algorithm) {
      case RSASHA256 -> "RSA";
      case ECDSAP256SHA256, ECDSAP384SHA384 -> "EC";
      case ED25519 -> "Ed25519";
    };
  }

  /** The P1363 form keeps leading zeros, as DNSSEC needs. */
  static String signature(Algorithm algorithm) {
    return switch (algorithm) {
      case RSASHA256 -> "SHA256withRSA";
      case ECDSAP256SHA256 -> "SHA256withECDSAinP1363Format";
      case ECDSAP384SHA384 -> "SHA384withECDSAinP1363Format";
      case ED25519 -> "Ed25519";
    };
  }

  static KeyPair generate(Algorithm algorithm) throws GeneralSecurityException {
    KeyPairGenerator generator = KeyPairGenerator.getInstance(family(algorithm));
    if (algorithm == Algorithm.RSASHA256) {
      generator.initialize(RSA_BITS);
    } else if (algorithm != Algorithm.ED25519) {
      generator.initialize(curve(algorithm));
    }
    return generator.generateKeyPair();
  }

  static byte[] toDnskey(Algorithm algorithm, PublicKey key) {
    if (key instanceof RSAPublicKey rsa) {
      byte[] exponent = unsigned(rsa.getPublicExponent());
      byte[] modulus = unsigned(rsa.getModulus());
      return ByteBuffer.allocate(1 + exponent.length + modulus.length)
          .put((byte) exponent.length)
          .put(exponent)
          .put(modulus)
          .array();
    }
    byte[] encoded = key.getEncoded();
    int length = algorithm == Algorithm.ED25519 ? ED25519_LENGTH : 2 * width(algorithm);
    return Arrays.copyOfRange(encoded, encoded.length - length, encoded.length);
  }

  static PublicKey fromDnskey(Algorithm algorithm, byte[] key) throws GeneralSecurityException {
    int half = key.length / 2;
    KeySpec spec =
        switch (algorithm) {
          case RSASHA256 -> {
            int modulusAt = 1 + Octets.u8(key, 0);
            yield new RSAPublicKeySpec(
                new BigInteger(1, key, modulusAt, key.length - modulusAt),
                new BigInteger(1, key, 1, modulusAt - 1));
          }
          case ED25519 ->
              new X509EncodedKeySpec(
                  HexFormat.of().parseHex(ED25519_PREFIX + HexFormat.of().formatHex(key)));
          case ECDSAP256SHA256, ECDSAP384SHA384 ->
              new ECPublicKeySpec(
                  new ECPoint(new BigInteger(1, key, 0, half), new BigInteger(1, key, half, half)),
                  curve(algorithm));
        };
    return Providers.keys(family(algorithm)).generatePublic(spec);
  }

  /** The names of the numbers in a private key file. */
  static List<String> fields(Algorithm algorithm) {
    return algorithm == Algorithm.RSASHA256
        ? List.of(
            "Modulus",
            "PublicExponent",
            "PrivateExponent",
            "Prime1",
            "Prime2",
            "Exponent1",
            "Exponent2",
            "Coefficient")
        : List.of("PrivateKey");
  }

  static List<byte[]> toFields(Algorithm algorithm, PrivateKey key) {
    if (key instanceof RSAPrivateCrtKey it) {
      return Stream.of(
              it.getModulus(),
              it.getPublicExponent(),
              it.getPrivateExponent(),
              it.getPrimeP(),
              it.getPrimeQ(),
              it.getPrimeExponentP(),
              it.getPrimeExponentQ(),
              it.getCrtCoefficient())
          .map(KeyForms::unsigned)
          .toList();
    }
    if (key instanceof ECPrivateKey it) {
      byte[] number = unsigned(it.getS());
      byte[] padded = new byte[width(algorithm)];
      System.arraycopy(number, 0, padded, padded.length - number.length, number.length);
      return List.of(padded);
    }
    return List.of(((EdECPrivateKey) key).getBytes().orElseThrow());
  }

  static PrivateKey fromFields(Algorithm algorithm, List<byte[]> fields)
      throws GeneralSecurityException {
    BigInteger[] n =
        fields.stream().map(field -> new BigInteger(1, field)).toArray(BigInteger[]::new);
    KeySpec spec =
        switch (algorithm) {
          case RSASHA256 ->
              new RSAPrivateCrtKeySpec(n[0], n[1], n[2], n[3], n[4], n[5], n[6], n[7]);
          case ED25519 -> new EdECPrivateKeySpec(NamedParameterSpec.ED25519, fields.get(0));
          case ECDSAP256SHA256, ECDSAP384SHA384 -> new ECPrivateKeySpec(n[0], curve(algorithm));
        };
    return Providers.keys(family(algorithm)).generatePrivate(spec);
  }

  private static int width(Algorithm algorithm) {
    return algorithm == Algorithm.ECDSAP256SHA256 ? 32 : 48;
  }

  private static ECParameterSpec curve(Algorithm algorithm) throws GeneralSecurityException {
    AlgorithmParameters parameters = AlgorithmParameters.getInstance("EC");
    parameters.init(new ECGenParameterSpec("secp" + Byte.SIZE * width(algorithm) + "r1"));
    return parameters.getParameterSpec(ECParameterSpec.class);
  }

  private static byte[] unsigned(BigInteger number) {
    byte[] bytes = number.toByteArray();
    return bytes[0] == 0 ? Arrays.copyOfRange(bytes, 1, bytes.length) : bytes;
  }
}
