package org.zoneferry.net;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.zoneferry.config.CatalogConsumer;
import org.zoneferry.config.Peer;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.config.ZoneSettings;
import org.zoneferry.config.ZoneSource;

/** The certificates that this server shows to its peers. */
public final class ClientCertificates {
  private final Set<Peer.Tls> inUse = new HashSet<>();

  private ClientCertificates() {}

  /** Refuses one that does not fit its key. A file that does not load fails its own zones alone. */
  public static void check(List<ZoneConfig> zones) throws ListenException {
    ClientCertificates certificates = new ClientCertificates();
    for (ZoneConfig zone : zones) {
      certificates.add(zone.source(), zone.settings());
      CatalogConsumer catalog = zone.catalog();
      if (catalog != null) {
        certificates.add(catalog.members().primaries(), catalog.members().settings());
        catalog.groups().values().forEach(one -> certificates.add(one.primaries(), one.settings()));
      }
    }
    for (Peer.Tls tls : certificates.inUse) {
      Path certificate = requireNonNull(tls.certificate());
      Path key = requireNonNull(tls.privateKey());
      if (isMismatch(certificate, key)) {
        throw new ListenException(TlsIdentity.mismatch(certificate, key), null);
      }
    }
  }

  private void add(ZoneSource source, ZoneSettings settings) {
    if (source instanceof ZoneSource.Primaries primaries) {
      primaries.peers().forEach(this::add);
    }
    settings.secondaries().forEach(this::add);
  }

  private void add(Peer peer) {
    if (peer.tls() != null && peer.tls().certificate() != null) {
      inUse.add(peer.tls());
    }
  }

  private static boolean isMismatch(Path certificate, Path key) {
    try {
      return !TlsIdentity.read(certificate, key).fits();
    } catch (IllegalArgumentException doesNotLoad) {
      return false;
    }
  }
}
