package org.zoneferry.config;

import java.net.InetAddress;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.TsigKey;

/** Reads primaries and NOTIFY targets. */
record PeerReader(KeyRing keys, Problems problems) {
  static final int DNS_PORT = 53;
  static final int TLS_PORT = 853;

  private static final int PIN_LENGTH = 32;

  @Nullable Peer primary(Setting node) {
    if (!(node instanceof Setting.Mapping)) {
      Endpoint endpoint = endpoint(node, DNS_PORT);
      return new Peer(endpoint.host(), endpoint.port());
    }
    SettingGroup peer = SettingGroup.of("a peer", node, Keys.PEER, problems);
    Peer.Tls tls = peer.find("tls", this::tls);
    TsigKey key = peer.find("key", keys::named);
    InetAddress source = peer.find("source", PeerReader::source);
    boolean edns = peer.get("edns", Values::bool, true);
    Endpoint endpoint =
        peer.require("address", address -> endpoint(address, tls == null ? DNS_PORT : TLS_PORT));
    if (endpoint == null) {
      return null;
    }
    if (source != null && !canReach(source, endpoint.host())) {
      peer.error("source", "source and address must both be IPv4 or both be IPv6");
    }
    return new Peer(endpoint.host(), endpoint.port(), key, tls, source, edns);
  }

  @Nullable Peer secondary(Setting node) {
    if (node instanceof Setting.Mapping mapping && mapping.get("tls") != null) {
      throw new IllegalArgumentException("tls is for primaries only; NOTIFY is sent without it");
    }
    return primary(node);
  }

  static InetAddress source(Setting node) {
    return Addresses.parseLiteral(Values.text(node).strip())
        .orElseThrow(() -> Values.expected("an IP address without a port", node));
  }

  /** A host name may turn out to be of either family. */
  static boolean canReach(InetAddress source, String host) {
    return Addresses.parseLiteral(host).map(peer -> sameFamily(peer, source)).orElse(true);
  }

  static boolean sameFamily(InetAddress one, InetAddress other) {
    return one.getAddress().length == other.getAddress().length;
  }

  private static Endpoint endpoint(Setting node, int defaultPort) {
    Endpoint endpoint = Endpoint.parse(node, defaultPort);
    if (endpoint.port() == 0) {
      throw Values.expected("an address with a port from 1 to 65535", node);
    }
    return endpoint;
  }

  private Peer.Tls tls(Setting node) {
    if (!(node instanceof Setting.Mapping)) {
      throw new IllegalArgumentException("give a name or a pin, as in {name: ns1.example.net}");
    }
    SettingGroup tls = SettingGroup.of("tls", node, Keys.PEER_TLS, problems);
    if (!tls.has("name") && tls.items("pin").isEmpty()) {
      problems.error(node, "tls needs a name or a pin to authenticate the primary");
    } else if (tls.has("ca-file") && !tls.has("name")) {
      tls.error("ca-file", "ca-file needs the name that the certificate must carry");
    }
    if (tls.has("certificate") != tls.has("private-key")) {
      problems.error(node, "certificate and private-key go together");
    }
    return new Peer.Tls(
        tls.find("name", PeerReader::hostName),
        tls.find("ca-file", this::file),
        tls.list("pin", PeerReader::pin, List.of()),
        tls.find("certificate", this::file),
        tls.find("private-key", this::file));
  }

  private Path file(Setting node) {
    return Values.expectedFile(node, problems);
  }

  /** Certificates carry names without the final dot. */
  private static String hostName(Setting node) {
    String name = Values.text(node).strip();
    if (!Endpoint.isHostName(name) && Addresses.parseLiteral(name).isEmpty()) {
      throw Values.expected("a host name", node);
    }
    return name.endsWith(".") ? name.substring(0, name.length() - 1) : name;
  }

  private static String pin(Setting node) {
    String text = Values.text(node).strip();
    if (!text.matches("[A-Za-z0-9+/]{43}=?")) {
      throw Values.expected(
          "the Base64 form of a SHA-256 digest (" + PIN_LENGTH + " octets)", node);
    }
    return Base64.getEncoder().encodeToString(Base64.getDecoder().decode(text));
  }
}
