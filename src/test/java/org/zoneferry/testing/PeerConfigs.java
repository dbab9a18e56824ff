package org.zoneferry.testing;

import java.nio.file.Path;
import java.util.List;

/** Says the same in the configuration languages of BIND, Knot and NSD. */
final class PeerConfigs {
  private PeerConfigs() {}

  static String bind(Path folder, int port, List<PeerZone> zones) {
    StringBuilder text =
        new StringBuilder(
            """
            controls {};
            key xfr { algorithm hmac-sha256; secret "%s"; };
            options {
              directory "%s"; pid-file none; session-keyfile none;
              listen-on port %d { 127.0.0.1; }; listen-on-v6 { none; };
              recursion no; dnssec-validation no; notify explicit; notify-delay 0;
              ixfr-from-differences yes; max-ixfr-ratio unlimited;
            };
            """
                .formatted(TestServer.SECRET, folder, port));
    for (PeerZone zone : zones) {
      String peer = "{ 127.0.0.1 port %d" + (zone.tsig() ? " key xfr" : "") + "; };\n";
      text.append("zone \"%s\" {\n  file \"%s\";\n".formatted(zone.name(), zone.file()))
          .append("  allow-transfer { " + (zone.tsig() ? "key xfr" : "127.0.0.1") + "; };\n")
          .append(zone.isPrimary() ? "  type primary;\n" : "  type secondary;\n")
          .append(ifSet("  primaries " + peer, zone.primaryPort()))
          .append(ifSet("  also-notify " + peer, zone.notifyPort()))
          .append("};\n");
    }
    return text.toString();
  }

  static String knot(Path folder, int port, List<PeerZone> zones) {
    StringBuilder text =
        new StringBuilder(
            """
            server:
              listen: 127.0.0.1@%1$d
              rundir: "%2$s"
              udp-workers: 1
              tcp-workers: 1
              background-workers: 1
            log:
              - target: stderr
                any: info
            database:
              storage: "%2$s"
            key:
              - id: xfr
                algorithm: hmac-sha256
                secret: %3$s
            acl:
              - id: plain
                address: 127.0.0.1
                action: [transfer, notify]
              - id: signed
                key: xfr
                action: [transfer, notify]
            template:
              - id: default
                storage: "%2$s"
                zonefile-sync: -1
            """
                .formatted(port, folder, TestServer.SECRET));
    for (PeerZone zone : zones) {
      String from = "from-" + zone.name();
      String to = "to-" + zone.name();
      String peer = "\n    address: 127.0.0.1@%d\n" + (zone.tsig() ? "    key: xfr\n" : "");
      text.append(ifSet("remote:\n  - id: " + from + peer, zone.primaryPort()))
          .append(ifSet("remote:\n  - id: " + to + peer, zone.notifyPort()))
          .append("zone:\n  - domain: %s\n    file: %s\n".formatted(zone.name(), zone.file()))
          .append("    acl: " + (zone.tsig() ? "signed" : "plain") + "\n")
          .append(
              zone.isPrimary() ? "    zonefile-load: difference\n" : "    master: " + from + "\n")
          .append(zone.notifyPort() == null ? "" : "    notify: " + to + "\n");
    }
    return text.toString();
  }

  static String nsd(Path folder, int port, List<PeerZone> zones) {
    StringBuilder text =
        new StringBuilder(
            """
            server:
              ip-address: 127.0.0.1@%1$d
              do-ip6: no
              verbosity: 2
              username: ""
              chroot: ""
              database: ""
              pidfile: ""
              zonesdir: "%2$s"
              xfrdir: "%2$s"
              xfrdfile: "%2$s/xfrd.state"
              zonelistfile: "%2$s/zone.list"
              xfrd-reload-timeout: 0
              rrl-ratelimit: 0
            remote-control:
              control-enable: no
            key:
              name: xfr
              algorithm: hmac-sha256
              secret: "%3$s"
            """
                .formatted(port, folder, TestServer.SECRET));
    for (PeerZone zone : zones) {
      String key = zone.tsig() ? " xfr\n" : " NOKEY\n";
      text.append("zone:\n  name: %s\n  zonefile: %s\n".formatted(zone.name(), zone.file()))
          .append("  provide-xfr: 127.0.0.1" + key)
          .append("  store-ixfr: yes\n")
          .append(zone.isPrimary() ? "  create-ixfr: yes\n" : "  allow-notify: 127.0.0.1" + key)
          .append(ifSet("  request-xfr: 127.0.0.1@%d" + key, zone.primaryPort()))
          .append(ifSet("  notify: 127.0.0.1@%d" + key, zone.notifyPort()));
    }
    return text.toString();
  }

  private static String ifSet(String template, Integer port) {
    return port == null ? "" : template.formatted(port);
  }
}
