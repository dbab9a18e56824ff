# Each alert is checked twice: while it must still be quiet, and once it must fire.
rule_files: [alerts.yaml]
evaluation_interval: 1m

tests:
  - interval: 1m
    input_series:
      - {series: 'up{job="zoneferry"}', values: 1x4 0x10}
    alert_rule_test:
      - {alertname: ZoneferryDown, eval_time: 6m, exp_alerts: []}
      - alertname: ZoneferryDown
        eval_time: 8m
        exp_alerts:
          - exp_labels: {severity: critical, job: "zoneferry"}
            exp_annotations:
              summary: "Prometheus cannot scrape the server. Check the process and its admin listener."

  - interval: 1m
    input_series:
      - {series: 'zoneferry_zones{state="expired"}', values: 0x4 2x10}
      - {series: 'zoneferry_zones{state="ok"}', values: 9x15}
    alert_rule_test:
      - {alertname: ZoneferryZonesNotAnswering, eval_time: 9m, exp_alerts: []}
      - alertname: ZoneferryZonesNotAnswering
        eval_time: 11m
        exp_alerts:
          - exp_labels: {severity: critical, state: "expired"}
            exp_annotations:
              summary: "2 zone(s) are expired and answer SERVFAIL. Run zoneferry status."

  - interval: 1m
    input_series:
      - {series: 'zoneferry_zone_expiry_seconds{zone="example.com."}', values: 90000x4 7200x20}
      - {series: 'zoneferry_zone_state{zone="example.com.", state="stale"}', values: 1x25}
      - {series: 'zoneferry_zone_expiry_seconds{zone="brief.example."}', values: 600x25}
      - {series: 'zoneferry_zone_state{zone="brief.example.", state="ok"}', values: 1x25}
    alert_rule_test:
      - {alertname: ZoneferryZoneExpiresSoon, eval_time: 19m, exp_alerts: []}
      - alertname: ZoneferryZoneExpiresSoon
        eval_time: 21m
        exp_alerts:
          - exp_labels: {severity: critical, zone: "example.com."}
            exp_annotations:
              summary: "example.com. cannot refresh and expires in 2h 0m 0s."

  - interval: 1m
    input_series:
      - {series: 'zoneferry_zones_with_local_fault', values: 0x4 1x10}
    alert_rule_test:
      - {alertname: ZoneferryLocalFault, eval_time: 9m, exp_alerts: []}
      - alertname: ZoneferryLocalFault
        eval_time: 11m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: "A fault of this server holds up 1 zone(s). Check its disk, memory and log."

  - interval: 1m
    input_series:
      - {series: 'zoneferry_local_faults', values: 0x4 1x10}
    alert_rule_test:
      - {alertname: ZoneferryServerFault, eval_time: 9m, exp_alerts: []}
      - alertname: ZoneferryServerFault
        eval_time: 11m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: "The server has a fault of its own, such as a read-only disk. Run zoneferry status."

  - interval: 1m
    input_series:
      - {series: 'zoneferry_zones{state="stale"}', values: 1x20 0 3x40}
    alert_rule_test:
      - {alertname: ZoneferryZonesStale, eval_time: 45m, exp_alerts: []}
      - alertname: ZoneferryZonesStale
        eval_time: 55m
        exp_alerts:
          - exp_labels: {severity: warning, state: "stale"}
            exp_annotations:
              summary: "3 zone(s) fail to refresh and serve their last good version. Run zoneferry status."

  - interval: 1m
    input_series:
      - {series: 'zoneferry_zones{state="held"}', values: 0x4 1x10}
    alert_rule_test:
      - {alertname: ZoneferryVersionHeld, eval_time: 4m, exp_alerts: []}
      - alertname: ZoneferryVersionHeld
        eval_time: 7m
        exp_alerts:
          - exp_labels: {severity: warning, state: "held"}
            exp_annotations:
              summary: "A guard holds a new version of 1 zone(s). Run zoneferry diff, then approve it or correct the source."

  - interval: 1m
    input_series:
      - {series: 'zoneferry_zones{state="paused"}', values: 1x730}
    alert_rule_test:
      - {alertname: ZoneferryZonesLeftPaused, eval_time: 11h, exp_alerts: []}
      - alertname: ZoneferryZonesLeftPaused
        eval_time: 12h1m
        exp_alerts:
          - exp_labels: {severity: warning, state: "paused"}
            exp_annotations:
              summary: "1 zone(s) have been paused for 12 hours. Run zoneferry resume when it is safe."

  - interval: 1m
    input_series:
      - {series: 'zoneferry_max_secondary_lag_seconds', values: 0+60x30}
    alert_rule_test:
      - {alertname: ZoneferrySecondaryLagging, eval_time: 15m, exp_alerts: []}
      - alertname: ZoneferrySecondaryLagging
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: "A secondary is 20m 0s behind. Run zoneferry status to see which."

  - interval: 1m
    input_series:
      - {series: 'zoneferry_secondary_in_sync{zone="example.com.", secondary="203.0.113.7:53"}', values: 1x4 0x20}
      - {series: 'zoneferry_secondary_lag_seconds{zone="example.com.", secondary="203.0.113.7:53"}', values: 0x25}
    alert_rule_test:
      - {alertname: ZoneferrySecondaryUnreachable, eval_time: 19m, exp_alerts: []}
      - alertname: ZoneferrySecondaryUnreachable
        eval_time: 21m
        exp_alerts:
          - exp_labels: {severity: warning, secondary: "203.0.113.7:53"}
            exp_annotations:
              summary: "203.0.113.7:53 fails the probes of 1 zone(s) that have not changed. It may be down."

  - interval: 1m
    input_series:
      - {series: 'zoneferry_zone_signature_expiry_seconds{zone="example.com."}', values: 300000x4 172800x20}
    alert_rule_test:
      - {alertname: ZoneferrySignaturesExpireSoon, eval_time: 19m, exp_alerts: []}
      - alertname: ZoneferrySignaturesExpireSoon
        eval_time: 21m
        exp_alerts:
          - exp_labels: {severity: warning, zone: "example.com."}
            exp_annotations:
              summary: "Signatures of example.com. start to expire in 2d 0h 0m 0s. Check the signer."

  - interval: 1m
    input_series:
      - {series: 'zoneferry_config_valid', values: 1x4 0x10}
    alert_rule_test:
      - {alertname: ZoneferryConfigRefused, eval_time: 9m, exp_alerts: []}
      - alertname: ZoneferryConfigRefused
        eval_time: 11m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: "The last reload was refused, so a restart would fail. Run zoneferry check-config."

  - interval: 1m
    input_series:
      - {series: 'zoneferry_udp_drops_total{instance="overloaded"}', values: 0x4 0+600x30}
      - {series: 'zoneferry_udp_drops_total{instance="one-burst"}', values: 0x4 90000x30}
    alert_rule_test:
      - {alertname: ZoneferryQueriesDropped, eval_time: 14m, exp_alerts: []}
      - alertname: ZoneferryQueriesDropped
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, instance: overloaded}
            exp_annotations:
              summary: "The kernel drops 10 queries a second. Run zoneferry stats, and check workers and net.core.rmem_max."

  - interval: 1m
    input_series:
      - {series: 'zoneferry_secondaries_ahead', values: 0x4 1x10}
    alert_rule_test:
      - {alertname: ZoneferrySecondaryAhead, eval_time: 9m, exp_alerts: []}
      - alertname: ZoneferrySecondaryAhead
        eval_time: 11m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: "1 secondary copies are ahead of this primary and ignore its changes. Run zoneferry status."

  - interval: 1m
    input_series:
      - {series: 'zoneferry_zone_signing_alarms{zone="example.com."}', values: 0x4 1x10}
    alert_rule_test:
      - {alertname: ZoneferrySigningNeedsAttention, eval_time: 9m, exp_alerts: []}
      - alertname: ZoneferrySigningNeedsAttention
        eval_time: 11m
        exp_alerts:
          - exp_labels: {severity: critical, zone: "example.com."}
            exp_annotations:
              summary: "Signing of example.com. has failed, is overdue or does not fit the parent. Run zoneferry keys."
