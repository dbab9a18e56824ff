package org.zoneferry.dns;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.time.InstantSource;
import java.util.Map;
import javax.crypto.Mac;
import org.jspecify.annotations.Nullable;

/** Signs a request, or every message of the response to one (RFC 8945 sections 5.1 to 5.3). */
public final class TsigSigner {
  private static final int FUDGE_SECONDS = 300;
  private static final byte[] EMPTY = {};

  private final Name keyName;
  private final Name algorithm;
  private final InstantSource clock;

  /** Null if the response must go unsigned, because the request's key or MAC was wrong. */
  private final @Nullable Mac digest;

  private final int error;
  private final @Nullable TsigRecord request;
  private byte[] priorMac;
  private boolean continuing;

  private TsigSigner(
      Name keyName,
      Name algorithm,
      @Nullable Mac digest,
      int error,
      @Nullable TsigRecord request,
      InstantSource clock) {
    this.keyName = keyName;
    this.algorithm = algorithm;
    this.digest = digest;
    this.error = error;
    this.request = request;
    this.clock = clock;
    priorMac = request == null ? EMPTY : request.mac();
  }

  /** Signs the request in {@code writer}, and returns the verifier of its responses. */
  public static TsigVerifier signRequest(MessageWriter writer, TsigKey key, InstantSource clock) {
    TsigSigner signer =
        new TsigSigner(
            key.name(), key.algorithm().wireName(), key.newMac(), Rcode.NOERROR, null, clock);
    signer.sign(writer);
    return new TsigVerifier(key, signer.priorMac, clock);
  }

  /**
   * Checks a signed request in the order of section 5.2, and returns the signer of its response.
   */
  public static TsigSigner verifyRequest(
      Message message, Map<Name, TsigKey> keys, InstantSource clock) throws WireFormatException {
    TsigRecord tsig = TsigRecord.of(message);
    TsigKey key = keys.get(tsig.keyName());
    if (key == null || !tsig.isBy(key)) {
      return new TsigSigner(tsig.keyName(), tsig.algorithm(), null, Rcode.BADKEY, tsig, clock);
    }
    if (!tsig.hasLegalMacLength(key)) {
      throw new WireFormatException("the TSIG MAC has an impossible length");
    }
    Mac digest = key.newMac();
    if (!tsig.authenticates(message, digest, false)) {
      return new TsigSigner(tsig.keyName(), tsig.algorithm(), null, Rcode.BADSIG, tsig, clock);
    }
    int error = Rcode.NOERROR;
    if (!tsig.isTimely(clock.instant().getEpochSecond())) {
      error = Rcode.BADTIME;
    } else if (tsig.mac().length < key.algorithm().macLength()) {
      error = Rcode.BADTRUNC;
    }
    return new TsigSigner(tsig.keyName(), tsig.algorithm(), digest, error, tsig, clock);
  }

  /** The name of the key that the request claimed. */
  public Name keyName() {
    return keyName;
  }

  public boolean isOfUnknownKey() {
    return error == Rcode.BADKEY;
  }

  /** Why the request is not authentic; null if it is. */
  public @Nullable String failure() {
    return switch (error) {
      case Rcode.NOERROR -> null;
      case Rcode.BADKEY ->
          "key " + keyName + " with algorithm " + algorithm + " is not in keys (BADKEY)";
      case Rcode.BADSIG -> "the secrets of key " + keyName + " differ (BADSIG)";
      case Rcode.BADTIME ->
          "the clocks differ by "
              + Math.abs(clock.instant().getEpochSecond() - requireNonNull(request).timeSigned())
              + " s (BADTIME)";
      default -> "the MAC is truncated (BADTRUNC)";
    };
  }

  /** Forgets the responses signed so far, which were never sent. */
  void rewind() {
    priorMac = requireNonNull(request).mac();
    continuing = false;
  }

  /** The octets that {@link #sign} adds. */
  int length() {
    return TsigRecord.baseLength(keyName, algorithm)
        + (digest == null ? 0 : digest.getMacLength())
        + (error == Rcode.BADTIME ? TsigRecord.TIME_LENGTH : 0);
  }

  void sign(MessageWriter writer) {
    long time = clock.instant().getEpochSecond();
    int fudge = FUDGE_SECONDS;
    byte[] other = EMPTY;
    if (error == Rcode.BADTIME && request != null) {
      // The client's own time lets it verify the response; ours tells it the skew (section 5.2.3).
      other = TsigRecord.putTime(ByteBuffer.allocate(TsigRecord.TIME_LENGTH), time).array();
      time = request.timeSigned();
      fudge = request.fudge();
    }
    TsigRecord record =
        new TsigRecord(
            keyName, algorithm, time, fudge, EMPTY, Octets.u16(writer.bytes(), 0), error, other);
    if (digest != null) {
      if (request != null) {
        TsigRecord.digestPriorMac(digest, priorMac);
      }
      digest.update(writer.bytes(), 0, writer.length());
      priorMac = record.finishDigest(digest, continuing);
      record = record.withMac(priorMac);
      continuing = true;
    }
    writer.writeTsig(record.toWire());
  }
}
