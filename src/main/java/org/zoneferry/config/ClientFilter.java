package org.zoneferry.config;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Audience;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Requester;

/** An access list arranged for the query path, where a long list costs little more than a short. */
public final class ClientFilter implements Audience {
  private final AccessList list;
  private final Group[] groups;

  private record Credentials(@Nullable Name key, boolean tlsOnly) {}

  /** The rules that ask for the same credentials. Without {@code networks}, any address will do. */
  private record Group(@Nullable Name key, boolean tlsOnly, @Nullable NetworkSet networks) {}

  public ClientFilter(AccessList list) {
    this.list = list;
    List<Group> found = new ArrayList<>();
    Map<Credentials, List<Network>> networks = new LinkedHashMap<>();
    for (AccessList.Rule rule : list.rules()) {
      if (rule.network() == null) {
        found.add(new Group(rule.key(), rule.tlsOnly(), null));
      } else {
        networks
            .computeIfAbsent(new Credentials(rule.key(), rule.tlsOnly()), all -> new ArrayList<>())
            .add(rule.network());
      }
    }
    networks.forEach(
        (needed, some) -> found.add(new Group(needed.key, needed.tlsOnly, new NetworkSet(some))));
    groups = found.toArray(new Group[0]);
  }

  @Override
  public boolean includes(Requester requester) {
    for (Group group : groups) {
      if ((group.key == null || group.key.equals(requester.key()))
          && (requester.isOverTls() || !group.tlsOnly)
          && (group.networks == null || group.networks.contains(requester.address()))) {
        return true;
      }
    }
    return false;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ClientFilter that && list.equals(that.list);
  }

  @Override
  public int hashCode() {
    return list.hashCode();
  }
}
