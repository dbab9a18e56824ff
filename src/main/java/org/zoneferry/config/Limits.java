package org.zoneferry.config;

import java.time.Duration;

/**
 * Bounds on what one zone, peer or client can cost.
 *
 * @param zoneSize octets of a zone in its packed form
 * @param connectTime how long a peer may take to accept a connection and to answer a serial check
 * @param tcpStall how long a client may leave a response unread
 * @param notifyRate NOTIFY messages sent per second
 * @param probeRate serial probes of secondaries sent per second
 * @param updateQueue UPDATE messages that wait or are under way
 * @param updateRecords prerequisites and changes in one update
 */
public record Limits(
    int zoneRecords,
    long zoneSize,
    Duration connectTime,
    Duration transferIdle,
    Duration transferTime,
    int transfersIn,
    int transfersPerPrimary,
    int transfersOut,
    int tcpConnections,
    int tcpConnectionsPerClient,
    Duration tcpIdle,
    Duration tcpStall,
    int includeDepth,
    int generateRange,
    int adminRequestSize,
    int notifyRate,
    int probeRate,
    int updateQueue,
    int updateRecords) {

  /** The pages of a zone are addressed with 31 bits. */
  public static final long MAX_ZONE_SIZE = 2L << 30;

  public static final Limits DEFAULTS =
      new Limits(
          50_000_000,
          MAX_ZONE_SIZE,
          Duration.ofSeconds(5),
          Duration.ofSeconds(30),
          Duration.ofHours(1),
          128,
          16,
          256,
          2000,
          256,
          Duration.ofSeconds(15),
          Duration.ofSeconds(30),
          16,
          1 << 20,
          64 << 10,
          2000,
          500,
          1000,
          10_000);
}
