package org.zoneferry.config;

import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;

/**
 * Zone settings as far as the layers read so far have set them: {@code defaults}, then a zone, then
 * perhaps catalog templates. What depends on several settings is worked out only after the last.
 */
record Profile(
    Timers timers,
    Contacts contacts,
    boolean autoSerial,
    boolean requestIxfr,
    ZoneSettings.Zonemd zonemd,
    ZoneSettings.Guard guard,
    ZoneSettings.History history,
    Listing listing,
    @Nullable SignSettings sign) {

  static final Profile BUILT_IN =
      new Profile(
          new Timers(Bounds.UNSET, Bounds.UNSET, ZoneSettings.TimerBounds.DEFAULTS.minExpire()),
          new Contacts(
              List.of(),
              List.of(),
              List.of(),
              AccessList.NOBODY,
              AccessList.NOBODY,
              null,
              false,
              List.of()),
          false,
          ZoneSettings.DEFAULTS.requestIxfr(),
          ZoneSettings.DEFAULTS.zonemd(),
          ZoneSettings.Guard.DEFAULTS,
          ZoneSettings.History.DEFAULTS,
          new Listing(null, null, null),
          null);

  /** Whom a zone talks to. The peers do not have the zone's {@code sources} yet. */
  record Contacts(
      List<Peer> primaries,
      List<Peer> secondaries,
      List<InetAddress> sources,
      AccessList allowTransfer,
      AccessList allowNotify,
      @Nullable AccessList allowQuery,
      boolean notifyNs,
      List<UpdateRule> allowUpdate) {}

  /** The parts of a {@link ZoneConfig.Membership}. */
  record Listing(@Nullable Name catalog, @Nullable String group, @Nullable Name movedFrom) {}

  record Timers(Bounds refresh, Bounds retry, Duration minExpire) {
    ZoneSettings.TimerBounds resolve() {
      ZoneSettings.TimerBounds builtIn = ZoneSettings.TimerBounds.DEFAULTS;
      return new ZoneSettings.TimerBounds(
          refresh.minOr(builtIn.minRefresh()),
          refresh.maxOr(builtIn.maxRefresh()),
          retry.minOr(builtIn.minRetry()),
          retry.maxOr(builtIn.maxRetry()),
          minExpire);
    }
  }

  /** A bound that is set pushes the built-in value of the other out of its way. */
  record Bounds(@Nullable Duration min, @Nullable Duration max) {
    static final Bounds UNSET = new Bounds(null, null);

    boolean crossed() {
      return min != null && max != null && min.compareTo(max) > 0;
    }

    Duration minOr(Duration builtIn) {
      if (min != null) {
        return min;
      }
      return max != null && max.compareTo(builtIn) < 0 ? max : builtIn;
    }

    Duration maxOr(Duration builtIn) {
      if (max != null) {
        return max;
      }
      return min != null && min.compareTo(builtIn) > 0 ? min : builtIn;
    }
  }

  Profile with(Contacts others) {
    return new Profile(
        timers, others, autoSerial, requestIxfr, zonemd, guard, history, listing, sign);
  }
}
