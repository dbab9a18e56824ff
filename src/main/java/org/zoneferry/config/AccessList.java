package org.zoneferry.config;

import java.net.InetAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;

/** Who may do something: any client that one of the rules matches. */
public record AccessList(List<Rule> rules) {
  public static final AccessList NOBODY = new AccessList(List.of());

  /**
   * A client matches if it meets every condition that is set; a network or a key always is.
   *
   * @param tlsOnly whether the client must have come over TLS
   */
  public record Rule(@Nullable Network network, @Nullable Name key, boolean tlsOnly) {}

  /** Whether to admit a client, given the key that validly signed its request, if any did. */
  public boolean allows(InetAddress client, @Nullable Name key, boolean overTls) {
    for (Rule rule : rules) {
      if ((rule.network == null || rule.network.contains(client))
          && (rule.key == null || rule.key.equals(key))
          && (overTls || !rule.tlsOnly)) {
        return true;
      }
    }
    return false;
  }
}
