# Prometheus alert rules. Test them with: promtool test rules alerts.test.yaml
groups:
  - name: zoneferry
    rules:
      - alert: ZoneferryDown
        expr: up{job="zoneferry"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "Prometheus cannot scrape the server. Check the process and its admin listener."

      - alert: ZoneferryZonesNotAnswering
        expr: zoneferry_zones{state=~"expired|empty"} > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $value }} zone(s) are {{ $labels.state }} and answer SERVFAIL. Run zoneferry status."

      - alert: ZoneferryZoneExpiresSoon
        expr: >-
          zoneferry_zone_expiry_seconds < 86400
          and ignoring (state) zoneferry_zone_state{state="stale"}
        for: 15m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.zone }} cannot refresh and expires in {{ $value | humanizeDuration }}."

      - alert: ZoneferryLocalFault
        expr: zoneferry_zones_with_local_fault > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "A fault of this server holds up {{ $value }} zone(s). Check its disk, memory and log."

      - alert: ZoneferryServerFault
        expr: zoneferry_local_faults > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The server has a fault of its own, such as a read-only disk. Run zoneferry status."

      - alert: ZoneferryZonesStale
        expr: zoneferry_zones{state="stale"} > 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} zone(s) fail to refresh and serve their last good version. Run zoneferry status."

      - alert: ZoneferryVersionHeld
        expr: zoneferry_zones{state="held"} > 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "A guard holds a new version of {{ $value }} zone(s). Run zoneferry diff, then approve it or correct the source."

      - alert: ZoneferryZonesLeftPaused
        expr: zoneferry_zones{state="paused"} > 0
        for: 12h
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} zone(s) have been paused for 12 hours. Run zoneferry resume when it is safe."

      - alert: ZoneferrySecondaryLagging
        expr: zoneferry_max_secondary_lag_seconds > 600
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "A secondary is {{ $value | humanizeDuration }} behind. Run zoneferry status to see which."

      - alert: ZoneferrySecondaryAhead
        expr: zoneferry_secondaries_ahead > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $value }} secondary copies are ahead of this primary and ignore its changes. Run zoneferry status."

      - alert: ZoneferrySecondaryUnreachable
        expr: >-
          count without (zone) (zoneferry_secondary_in_sync == 0 and zoneferry_secondary_lag_seconds == 0
          unless zoneferry_secondary_ahead == 1)
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.secondary }} fails the probes of {{ $value }} zone(s) that have not changed. It may be down."

      - alert: ZoneferrySignaturesExpireSoon
        expr: zoneferry_zone_signature_expiry_seconds < 3 * 86400
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "Signatures of {{ $labels.zone }} start to expire in {{ $value | humanizeDuration }}. Check the signer."

      - alert: ZoneferrySigningNeedsAttention
        expr: zoneferry_zone_signing_alarms > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "Signing of {{ $labels.zone }} has failed, is overdue or does not fit the parent. Run zoneferry keys."

      - alert: ZoneferryConfigRefused
        expr: zoneferry_config_valid == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The last reload was refused, so a restart would fail. Run zoneferry check-config."

      - alert: ZoneferryQueriesDropped
        expr: rate(zoneferry_udp_drops_total[5m]) > 1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "The kernel drops {{ $value | humanize }} queries a second. Run zoneferry stats, and check workers and net.core.rmem_max."
