package org.zoneferry.sign.crypto;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.Signature;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.SignSettings.Algorithm;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Octets;

/** A DNSKEY and its private key, for any thread. Keys are equal if their DNSKEYs are. */
public final class SigningKey {
  private static final int ZONE_KEY = 256;
  private static final int PROTOCOL = 3;
  private static final int KEY_AT = 4;
  private static final int SHA_256 = 2;
  private static final Map<Integer, String> DIGESTS =
      Map.of(1, "SHA-1", SHA_256, "SHA-256", 4, "SHA-384");

  private final byte[] dnskey;
  private final List<byte[]> secret;
  private final Algorithm algorithm;
  private final int tag;

  /** Setting an engine up costs more than a signature does. */
  private final Queue<Engine> idle = new ConcurrentLinkedQueue<>();

  private record Engine(Signature signer, Signature verifier) {}

  SigningKey(byte[] dnskey, List<byte[]> secret) {
    this.dnskey = dnskey;
    this.secret = secret;
    algorithm = Algorithm.of(Octets.u8(dnskey, 3));
    int sum = 0; // RFC 4034 appendix B
    for (int i = 0; i < dnskey.length; i++) {
      sum += Octets.u8(dnskey, i) << (i % 2 == 0 ? Byte.SIZE : 0);
    }
    tag = (sum + (sum >>> 16)) & 0xffff;
  }

  /** A new key, whose tag is not taken. */
  public static SigningKey generate(Algorithm algorithm, boolean entryPoint, IntPredicate taken) {
    try {
      while (true) {
        KeyPair pair = KeyForms.generate(algorithm);
        byte[] key = KeyForms.toDnskey(algorithm, pair.getPublic());
        ByteBuffer dnskey =
            ByteBuffer.allocate(KEY_AT + key.length)
                .putShort((short) (ZONE_KEY + (entryPoint ? 1 : 0)));
        dnskey.put((byte) PROTOCOL).put((byte) algorithm.number()).put(key);
        SigningKey made =
            new SigningKey(dnskey.array(), KeyForms.toFields(algorithm, pair.getPrivate()));
        if (!taken.test(made.tag)) {
          return made;
        }
      }
    } catch (GeneralSecurityException e) {
      throw new SigningException("this Java cannot make a key for " + algorithm);
    }
  }

  /** The reverse of {@link #reveal}. */
  public static SigningKey parse(String text) {
    List<byte[]> parts =
        Arrays.stream(text.split(",", -1)).map(Base64.getDecoder()::decode).toList();
    return new SigningKey(parts.get(0), parts.subList(1, parts.size()));
  }

  /** The whole key, private part included, as one word. */
  public String reveal() {
    return Stream.concat(Stream.of(dnskey), secret.stream())
        .map(Base64.getEncoder()::encodeToString)
        .collect(Collectors.joining(","));
  }

  /** A signature that has been verified against the DNSKEY as it is published. */
  public byte[] sign(byte[] data) {
    try {
      Engine engine = idle.poll();
      engine = engine != null ? engine : newEngine();
      engine.signer.update(data);
      byte[] signature = engine.signer.sign();
      engine.verifier.update(data);
      if (!engine.verifier.verify(signature)) {
        throw new SigningException(
            "a signature by " + this + " does not verify: its private key does not fit its DNSKEY");
      }
      idle.add(engine);
      return signature;
    } catch (GeneralSecurityException | IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new SigningException(this + " cannot sign (" + e.getClass().getSimpleName() + ")");
    }
  }

  public byte[] dnskey() {
    return dnskey;
  }

  public Algorithm algorithm() {
    return algorithm;
  }

  public int tag() {
    return tag;
  }

  public boolean isEntryPoint() {
    return (dnskey[1] & 1) != 0;
  }

  /** The data of its DS record, with SHA-256 (RFC 4509). */
  public byte[] ds(Name zone) {
    return ds(zone, SHA_256);
  }

  /** Whether a DS is this key's. A registry may have chosen another digest. */
  public boolean hasDs(Name zone, byte[] ds) {
    return ds.length > KEY_AT
        && DIGESTS.containsKey((int) ds[3])
        && Arrays.equals(ds, ds(zone, ds[3]));
  }

  private byte[] ds(Name zone, int digest) {
    try {
      MessageDigest sha = MessageDigest.getInstance(DIGESTS.get(digest));
      sha.update(zone.toLowerCase().wire());
      return ByteBuffer.allocate(KEY_AT + sha.getDigestLength())
          .putShort((short) tag)
          .put((byte) algorithm.number())
          .put((byte) digest)
          .put(sha.digest(dnskey))
          .array();
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has these digests", e);
    }
  }

  List<byte[]> secret() {
    return secret;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SigningKey that && Arrays.equals(dnskey, that.dnskey);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(dnskey);
  }

  @Override
  public String toString() {
    return "key " + tag;
  }

  private Engine newEngine() throws GeneralSecurityException {
    String name = KeyForms.signature(algorithm);
    Engine engine = new Engine(Providers.signature(name), Providers.signature(name));
    engine.signer.initSign(KeyForms.fromFields(algorithm, secret));
    engine.verifier.initVerify(
        KeyForms.fromDnskey(algorithm, Arrays.copyOfRange(dnskey, KEY_AT, dnskey.length)));
    return engine;
  }
}
