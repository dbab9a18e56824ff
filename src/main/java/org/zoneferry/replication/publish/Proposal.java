package org.zoneferry.replication.publish;

import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.config.ZoneSettings;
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
    List<String> warnings)
    implements Verdict {

  Proposal(ZoneConfig config, Copy before, Candidate input, Instant now) {
    this(config, before, input, now, input.zone(), input.change(), null, input.warnings());
  }

  Proposal with(Zone altered, @Nullable Change known) {
    return new Proposal(config, before, input, now, altered, known, members, warnings);
  }

  Proposal listing(CatalogZone list) {
    return new Proposal(config, before, input, now, zone, change, list, warnings);
  }

  Proposal warning(String warning) {
    List<String> all = Stream.concat(warnings.stream(), Stream.of(warning)).toList();
    return new Proposal(config, before, input, now, zone, change, members, all);
  }

  ZoneSettings settings() {
    return config.settings();
  }
}
