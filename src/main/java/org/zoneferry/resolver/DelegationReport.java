package org.zoneferry.resolver;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What {@code check-delegation} found. Advice does not make a delegation unsound. */
public record DelegationReport(List<Server> servers, List<String> faults, List<String> advice) {
  /** One address of a name server. It has no serial if it does not serve the zone. */
  public record Server(String name, String address, @Nullable Long serial) {}
}
