package org.zoneferry.config;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.zoneferry.config.ZoneSettings.Guard;
import org.zoneferry.config.ZoneSettings.Zonemd;

/** Turns profiles into final settings, with one instance for all that are equal. */
final class SettingsPool {
  private final Map<ZoneSettings, ZoneSettings> settings = new HashMap<>();
  private final Map<List<Peer>, ZoneSource.Primaries> primaries = new HashMap<>();
  private final Map<Peer, Peer> peers = new HashMap<>();

  /** An inherited {@code zonemd: generate} passes over zones without a file. */
  ZoneSettings settings(Profile profile, boolean hasFile) {
    Profile.Contacts contacts = profile.contacts();
    Guard guard = profile.guard();
    ZoneSettings made =
        new ZoneSettings(
            profile.timers().resolve(),
            contacts.allowTransfer(),
            contacts.allowNotify(),
            peers(contacts.secondaries(), contacts.sources()),
            profile.requestIxfr(),
            profile.zonemd() == Zonemd.GENERATE && !hasFile ? Zonemd.OFF : profile.zonemd(),
            new Guard(
                guard.maxShrink(),
                guard.maxMemberLoss(),
                guard.dnssec() || guard.trustAnchor() != null,
                guard.trustAnchor(),
                guard.signatureWarning()),
            profile.history());
    return settings.computeIfAbsent(made, first -> first);
  }

  ZoneSource.Primaries primaries(Profile profile) {
    Profile.Contacts contacts = profile.contacts();
    return primaries.computeIfAbsent(
        peers(contacts.primaries(), contacts.sources()), ZoneSource.Primaries::new);
  }

  private List<Peer> peers(List<Peer> given, List<InetAddress> sources) {
    List<Peer> shared = new ArrayList<>();
    for (Peer peer : given) {
      Peer one = peers.computeIfAbsent(withSource(peer, sources), first -> first);
      if (!shared.contains(one)) {
        shared.add(one);
      }
    }
    return List.copyOf(shared);
  }

  private static Peer withSource(Peer peer, List<InetAddress> sources) {
    for (InetAddress source : sources) {
      if (peer.source() == null && PeerReader.canReach(source, peer.host())) {
        return new Peer(peer.host(), peer.port(), peer.key(), peer.tls(), source);
      }
    }
    return peer;
  }
}
