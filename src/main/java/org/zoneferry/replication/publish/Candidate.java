package org.zoneferry.replication.publish;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.sign.keys.Keychain;
import org.zoneferry.store.TransferSummary;
import org.zoneferry.update.Layer;
import org.zoneferry.zone.Change;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.integrity.ZoneDigest;

/**
 * A version as it came in.
 *
 * @param change how it differs from the served version, if that is known already
 * @param source where it came from, for the history
 */
public record Candidate(
    Zone zone, @Nullable Change change, String source, Origin origin, List<String> warnings) {

  /** How it got here, which decides what is checked and what is remembered. */
  public sealed interface Origin {
    default Numbering numbering() {
      return Numbering.KEPT;
    }

    default byte @Nullable [] fingerprint() {
      return null;
    }
  }

  public record Transferred(TransferSummary summary) implements Origin {}

  public record Loaded(byte[] fingerprint, Numbering numbering, boolean discardsUpdates)
      implements Origin {}

  /** A held version that the operator lets through. */
  public record Approved(byte @Nullable [] fingerprint, Numbering numbering) implements Origin {}

  /** The operator's choice of an earlier version; with {@code pause} the zone then stays at it. */
  public record Chosen(byte @Nullable [] fingerprint, Numbering numbering, boolean pause)
      implements Origin {}

  /** The served version after dynamic updates. It says nothing of the file, nor of a hold. */
  public record Updated(Layer.Revision revision, boolean guarded) implements Origin {}

  /** The served records, to be signed with these keys; with none, the zone's first. */
  public record Resigned(@Nullable Keychain keys, boolean renews) implements Origin {}

  public static Candidate resigned(
      Zone zone, @Nullable Keychain keys, boolean renews, String source) {
    Delta none = new Delta(zone.soaRecord(), List.of(), zone.soaRecord(), List.of());
    return new Candidate(zone, Change.of(none), source, new Resigned(keys, renews), List.of());
  }

  /** The served records again, if the settings that shape them have changed. */
  public static Optional<Candidate> reshaped(ZoneConfig config, Copy copy) {
    Zone zone = copy.zone();
    if (zone != null && config.settings().sign() != null && !copy.hasKeys()) {
      return Optional.of(resigned(zone, copy.keys(), false, "first signing"));
    }
    if (zone == null
        || config.isSecondary()
        || copy.saved().shape().equals(Digests.shape(config))) {
      return Optional.empty();
    }
    Chosen origin = new Chosen(copy.saved().fingerprint(), Numbering.AUTOMATIC, false);
    Zone bare = ZoneDigest.withoutDigest(zone);
    return Optional.of(new Candidate(bare, null, "change of settings", origin, List.of()));
  }

  /** Whether it is fresh from the zone's source, and so is verified and restarts the timers. */
  public boolean isInput() {
    return origin instanceof Transferred || origin instanceof Loaded;
  }

  /** Whether it was made of the served version, and so says nothing of the source. */
  public boolean isUpdate() {
    return origin instanceof Updated || origin instanceof Resigned;
  }

  /** What the operator asked for by name is not guarded. */
  boolean isGuarded() {
    return origin instanceof Transferred
        || (origin instanceof Loaded loaded && !loaded.discardsUpdates)
        || (origin instanceof Updated updated && updated.guarded);
  }
}
