package org.zoneferry.store;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What a zone remembers across restarts, besides its records.
 *
 * @param lastGood when a check or load last succeeded
 * @param fingerprint identifies the files, or the list of members, that were last accepted
 */
public record SavedState(
    @Nullable Instant lastGood,
    @Nullable Instant expires,
    boolean paused,
    byte @Nullable [] fingerprint,
    @Nullable TransferSummary lastTransfer,
    @Nullable Ownership owner) {

  public static final SavedState BLANK = new SavedState(null, null, false, null, null, null);

  public SavedState withTimes(@Nullable Instant newLastGood, @Nullable Instant newExpires) {
    return new SavedState(newLastGood, newExpires, paused, fingerprint, lastTransfer, owner);
  }

  public SavedState withPaused(boolean newPaused) {
    return new SavedState(lastGood, expires, newPaused, fingerprint, lastTransfer, owner);
  }

  public SavedState withFingerprint(byte @Nullable [] newFingerprint) {
    return new SavedState(lastGood, expires, paused, newFingerprint, lastTransfer, owner);
  }

  public SavedState withTransfer(@Nullable TransferSummary transfer) {
    return new SavedState(lastGood, expires, paused, fingerprint, transfer, owner);
  }

  public SavedState withOwner(@Nullable Ownership newOwner) {
    return new SavedState(lastGood, expires, paused, fingerprint, lastTransfer, newOwner);
  }
}
