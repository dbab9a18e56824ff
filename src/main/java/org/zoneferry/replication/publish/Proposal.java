package org.zoneferry.replication.publish;

import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.config.ZoneSettings;
import org.zoneferry.dns.Serial;
import org.zoneferry.sign.keys.Keychain;
import org.zoneferry.store.SavedSigning;
import org.zoneferry.update.Layer;
import org.zoneferry.zone.CatalogZone;
import org.zoneferry.zone.Change;
import org.zoneferry.zone.Zone;

/**
 * A candidate on its way through the {@link Stages}.
 *
 * @param zone the records as the stages have left them so far
 * @param change how {@code zone} differs from the served version, once that is known
 */
record Proposal(
    ZoneConfig config,
    Copy before,
    Candidate input,
    Instant now,
    Zone zone,
    @Nullable Change change,
    @Nullable CatalogZone members,
    Layer.Revision updates,
    List<String> warnings)
    implements Verdict {

  static Proposal of(ZoneConfig config, Copy before, Candidate input, Instant now) {
    Layer.Revision updates = before.updates().unchanged();
    return new Proposal(
        config, before, input, now, input.zone(), input.change(), null, updates, input.warnings());
  }

  Proposal with(Zone altered, @Nullable Change known) {
    return new Proposal(config, before, input, now, altered, known, members, updates, warnings);
  }

  Proposal with(Layer.Revision revision) {
    return new Proposal(config, before, input, now, zone, change, members, revision, warnings);
  }

  Proposal listing(CatalogZone list) {
    return new Proposal(config, before, input, now, zone, change, list, updates, warnings);
  }

  Proposal warning(List<String> more) {
    List<String> all = Stream.concat(warnings.stream(), more.stream()).toList();
    return new Proposal(config, before, input, now, zone, change, members, updates, all);
  }

  Proposal keeping(Keychain keys, @Nullable Serial upstream) {
    Copy keyed = before.with(before.saved().withSigning(new SavedSigning(keys, upstream)));
    return new Proposal(config, keyed, input, now, zone, change, members, updates, warnings);
  }

  ZoneSettings settings() {
    return config.settings();
  }
}
