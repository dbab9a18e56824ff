package org.zoneferry.config;

import java.util.ArrayList;
import java.util.List;

/**
 * Who may query a zone that not everyone may.
 *
 * @param listed {@code allow-query} as it was written
 * @param audience those, and the clients whose other rights imply this one
 */
public record QueryAccess(AccessList listed, ClientFilter audience) {
  static QueryAccess of(AccessList listed, AccessList... implied) {
    List<AccessList.Rule> rules = new ArrayList<>(listed.rules());
    for (AccessList list : implied) {
      rules.addAll(list.rules());
    }
    return new QueryAccess(listed, new ClientFilter(new AccessList(rules)));
  }
}
