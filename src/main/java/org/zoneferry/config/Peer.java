package org.zoneferry.config;

import java.net.InetAddress;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.TsigKey;

/**
 * A server that this one contacts.
 *
 * @param host an address literal in its shortest form, without brackets, or a host name
 * @param source the local address to send from
 * @param edns false if it is to be sent no EDNS
 */
public record Peer(
    String host,
    int port,
    @Nullable TsigKey key,
    @Nullable Tls tls,
    @Nullable InetAddress source,
    boolean edns) {

  /** A peer of which only the address is given. */
  public Peer(String host, int port) {
    this(host, port, null, null, null, true);
  }

  /**
   * How to authenticate a peer over TLS (RFC 9103): by {@code name}, by {@code pins}, or by both.
   *
   * @param caFile the authorities that may vouch for the name; null for the system's
   * @param pins Base64 SHA-256 digests of accepted public keys (RFC 7858 section 4.2)
   * @param certificate this server's own certificate, given together with its private key
   */
  public record Tls(
      @Nullable String name,
      @Nullable Path caFile,
      List<String> pins,
      @Nullable Path certificate,
      @Nullable Path privateKey) {}

  /** The address as operators write it: {@code 192.0.2.1:53} or {@code [2001:db8::1]:53}. */
  @Override
  public String toString() {
    return (host.indexOf(':') >= 0 ? "[" + host + "]" : host) + ":" + port;
  }
}
