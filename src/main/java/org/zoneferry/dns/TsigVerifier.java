package org.zoneferry.dns;

import java.time.InstantSource;
import javax.crypto.Mac;

/** Checks the messages that answer one signed request (RFC 8945 sections 5.3.1 and 5.4). */
public final class TsigVerifier {
  private static final int MAX_UNSIGNED_RUN = 99;

  private final TsigKey key;
  private final InstantSource clock;
  private final Mac digest;
  private final byte[] requestMac;
  private boolean continuing;
  private int unsignedRun;

  TsigVerifier(TsigKey key, byte[] requestMac, InstantSource clock) {
    this.key = key;
    this.clock = clock;
    this.requestMac = requestMac;
    digest = key.newMac();
  }

  /** Checks the next message. An unsigned one is proven only by a signed one after it. */
  public void verify(Message message) throws TsigException, WireFormatException {
    if (!message.isSigned()) {
      if (!continuing) {
        throw new TsigException(
            "answered "
                + Rcode.toText(message.rcode())
                + " without a signature: check that it has key "
                + key);
      }
      if (++unsignedRun > MAX_UNSIGNED_RUN) {
        throw new TsigException(
            "sent more than " + MAX_UNSIGNED_RUN + " unsigned messages in a row");
      }
      digest.update(message.bytes(), 0, message.length());
      return;
    }
    TsigRecord tsig = TsigRecord.of(message);
    checkReportedError(tsig);
    if (!continuing) {
      digest.reset(); // over UDP, a forgery may have come first
      TsigRecord.digestPriorMac(digest, requestMac);
    }
    if (!tsig.isBy(key)
        || tsig.mac().length != key.algorithm().macLength()
        || !tsig.authenticates(message, digest, continuing)) {
      throw new TsigException(
          "sent a signature that key " + key + " does not verify: check the secret on both sides");
    }
    if (!tsig.isTimely(clock.instant().getEpochSecond())) {
      throw clockSkew(tsig.timeSigned());
    }
    TsigRecord.digestPriorMac(digest, tsig.mac());
    continuing = true;
    unsignedRun = 0;
  }

  /** Checks that the last message was signed. */
  public void finish() throws TsigException {
    if (unsignedRun > 0) {
      throw new TsigException("left the last message of its response unsigned");
    }
  }

  private void checkReportedError(TsigRecord tsig) throws TsigException, WireFormatException {
    switch (tsig.error()) {
      case Rcode.NOERROR -> {}
      case Rcode.BADKEY ->
          throw new TsigException(
              "does not accept key "
                  + key
                  + " (BADKEY): check that it has the key, with algorithm "
                  + key.algorithm().label()
                  + ", and allows it this request");
      case Rcode.BADSIG ->
          throw new TsigException(
              "rejected our signature (BADSIG): check that key "
                  + key
                  + " has the same secret on both sides");
      case Rcode.BADTIME ->
          throw clockSkew(
              tsig.other().length == TsigRecord.TIME_LENGTH
                  ? TsigRecord.readTime(new WireReader(tsig.other(), 0, TsigRecord.TIME_LENGTH))
                  : tsig.timeSigned());
      default -> throw new TsigException("rejected our signature with TSIG error " + tsig.error());
    }
  }

  private TsigException clockSkew(long theirTime) {
    long skew = theirTime - clock.instant().getEpochSecond();
    return new TsigException(
        "has a clock "
            + Math.abs(skew)
            + " s "
            + (skew > 0 ? "ahead of" : "behind")
            + " ours (BADTIME): synchronise the clocks");
  }
}
