package org.zoneferry.replication.publish;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.store.TransferSummary;
import org.zoneferry.zone.Change;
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

  public record Loaded(byte[] fingerprint, Numbering numbering) implements Origin {}

  /**
   * The operator's choice among the versions at hand, so no guard applies and no timer restarts.
   *
   * @param pause whether the zone stops following its source
   */
  public record Chosen(byte @Nullable [] fingerprint, Numbering numbering, boolean pause)
      implements Origin {}

  /** The served records again, if the settings that shape them have changed. */
  public static Optional<Candidate> reshaped(ZoneConfig config, Copy copy) {
    Zone zone = copy.zone();
    if (zone == null
        || config.isSecondary()
        || copy.saved().shape().equals(Digests.shape(config))) {
      return Optional.empty();
    }
    Chosen origin = new Chosen(copy.saved().fingerprint(), Numbering.AUTOMATIC, false);
    return Optional.of(
        new Candidate(
            ZoneDigest.withoutDigest(zone), null, "change of settings", origin, List.of()));
  }

  public boolean isChosen() {
    return origin instanceof Chosen;
  }
}
