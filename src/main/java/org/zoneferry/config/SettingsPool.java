package org.zoneferry.config;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import org.zoneferry.config.ZoneSettings.Guard;
import org.zoneferry.config.ZoneSettings.Zonemd;

/** Turns profiles into final settings, with one instance for all that are equal. */
final class SettingsPool {
  private final Interner<ZoneSettings> settings = new Interner<>();
  private final Interner<ZoneSource.Primaries> primaries = new Interner<>();
  private final Interner<Peer> peers = new Interner<>();

  /** An inherited {@code zonemd: generate} passes over zones without a file. */
  ZoneSettings settings(Profile profile, boolean hasFile) {
    Profile.Contacts contacts = profile.contacts();
    Guard guard = profile.guard();
    AccessList allowQuery = contacts.allowQuery();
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
            profile.history(),
            allowQuery == null
                ? null
                : QueryAccess.of(allowQuery, contacts.allowTransfer(), updaters(contacts)),
            contacts.notifyNs() ? new ZoneSettings.NotifyNs(contacts.sources()) : null,
            contacts.allowUpdate(),
            profile.sign());
    return settings.intern(made);
  }

  ZoneSource.Primaries primaries(Profile profile) {
    Profile.Contacts contacts = profile.contacts();
    return primaries.intern(
        new ZoneSource.Primaries(peers(contacts.primaries(), contacts.sources())));
  }

  private static AccessList updaters(Profile.Contacts contacts) {
    return new AccessList(
        contacts.allowUpdate().stream().flatMap(rule -> rule.clients().rules().stream()).toList());
  }

  private List<Peer> peers(List<Peer> given, List<InetAddress> sources) {
    List<Peer> shared = new ArrayList<>();
    for (Peer peer : given) {
      Peer one = peers.intern(withSource(peer, sources));
      if (!shared.contains(one)) {
        shared.add(one);
      }
    }
    return List.copyOf(shared);
  }

  private static Peer withSource(Peer peer, List<InetAddress> sources) {
    for (InetAddress source : sources) {
      if (peer.source() == null && PeerReader.canReach(source, peer.host())) {
        return new Peer(peer.host(), peer.port(), peer.key(), peer.tls(), source, peer.edns());
      }
    }
    return peer;
  }
}
