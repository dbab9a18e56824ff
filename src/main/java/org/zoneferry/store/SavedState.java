package org.zoneferry.store;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What a zone remembers across restarts, besides its records.
 *
 * @param lastGood when a check or load last succeeded
 * @param fingerprint identifies the files, or the list of members, that were last accepted
 * @param shape names the settings that altered the newest version; empty if none did
 */
public record SavedState(
    @Nullable Instant lastGood,
    @Nullable Instant expires,
    boolean paused,
    byte @Nullable [] fingerprint,
    @Nullable TransferSummary lastTransfer,
    @Nullable Ownership owner,
    UsedSerials serials,
    String shape,
    @Nullable SavedSigning signing) {
  public static final SavedState BLANK =
      new SavedState(null, null, false, null, null, null, UsedSerials.NONE, "", null);

  public SavedState withTimes(@Nullable Instant lastGood, @Nullable Instant expires) {
    return new SavedState(
        lastGood, expires, paused, fingerprint, lastTransfer, owner, serials, shape, signing);
  }

  public SavedState withPaused(boolean paused) {
    return new SavedState(
        lastGood, expires, paused, fingerprint, lastTransfer, owner, serials, shape, signing);
  }

  public SavedState withFingerprint(byte @Nullable [] fingerprint) {
    return new SavedState(
        lastGood, expires, paused, fingerprint, lastTransfer, owner, serials, shape, signing);
  }

  public SavedState withTransfer(@Nullable TransferSummary lastTransfer) {
    return new SavedState(
        lastGood, expires, paused, fingerprint, lastTransfer, owner, serials, shape, signing);
  }

  public SavedState withOwner(@Nullable Ownership owner) {
    return new SavedState(
        lastGood, expires, paused, fingerprint, lastTransfer, owner, serials, shape, signing);
  }

  public SavedState withSerials(UsedSerials serials) {
    return new SavedState(
        lastGood, expires, paused, fingerprint, lastTransfer, owner, serials, shape, signing);
  }

  public SavedState withSigning(@Nullable SavedSigning signing) {
    return new SavedState(
        lastGood, expires, paused, fingerprint, lastTransfer, owner, serials, shape, signing);
  }

  public SavedState withShape(String shape) {
    return new SavedState(
        lastGood, expires, paused, fingerprint, lastTransfer, owner, serials, shape, signing);
  }
}
