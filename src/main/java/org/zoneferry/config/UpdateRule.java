package org.zoneferry.config;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;

/**
 * One entry of {@code allow-update}.
 *
 * @param clients has one rule
 * @param names empty for the whole zone
 * @param types empty for all that the server does not maintain itself
 * @param expires how long the records that are added under it last; null if they stay
 */
public record UpdateRule(
    AccessList clients, List<NamePattern> names, List<Integer> types, @Nullable Duration expires) {
  public boolean covers(Name name) {
    return names.isEmpty() || names.stream().anyMatch(pattern -> pattern.matches(name));
  }

  public boolean covers(int type) {
    return types.isEmpty() || types.contains(type);
  }
}
