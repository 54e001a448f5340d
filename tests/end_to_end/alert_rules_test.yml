# For `promtool test rules`, which metrics_test.py runs.
rule_files:
  - ../../configs/systemd/roadcut-alerts.yml
evaluation_interval: 1h

tests:
  - name: gates
    interval: 1h
    input_series:
      - {series: 'roadcut_ok{region="a",profile="car"}', values: "1 0 1"}
      - {series: 'roadcut_gate_shut{region="a",profile="car",gate="probe",probe="ferry"}', values: "0 1 0"}
      - {series: 'roadcut_gate_likely_way_info{region="a",profile="car",gate="probe",probe="ferry",way="7"}', values: "_ 1"}
      - {series: 'roadcut_gate_shut{region="a",profile="car",gate="older_map"}', values: "0 1 0"}
      - {series: 'roadcut_gate_shut{region="a",profile="car",gate="nodes"}', values: "0 0 0"}
      - {series: 'roadcut_gate_shut{region="b",profile="car",gate="hold"}', values: "_ 1"}
    alert_rule_test:
      - {eval_time: 0h, alertname: RoadcutGateShut}
      - eval_time: 1h
        alertname: RoadcutGateShut
        exp_alerts:
          - exp_labels: {severity: critical, region: a, profile: car, gate: probe, probe: ferry, way: "7"}
            exp_annotations:
              summary: "a/car: the gate probe 'ferry' is shut, likely by https://www.openstreetmap.org/way/7"
          - exp_labels: {severity: critical, region: a, profile: car, gate: older_map}
            exp_annotations: {summary: "a/car: the gate older_map is shut"}
      - eval_time: 1h
        alertname: RoadcutHeld
        exp_alerts:
          - exp_labels: {severity: warning, region: b, profile: car, gate: hold}
            exp_annotations: {summary: "b/car: held by a rollback until a build with --accept-changes"}
      - {eval_time: 1h, alertname: RoadcutNightFailed}
      - {eval_time: 2h, alertname: RoadcutGateShut}
      - {eval_time: 2h, alertname: RoadcutHeld}

  - name: failures and warnings
    interval: 1h
    input_series:
      - {series: 'roadcut_ok{region="a",profile="car"}', values: "1 0"}
      - {series: 'roadcut_ok', values: "_ 0"}
      - {series: 'roadcut_warnings{region="a",profile="car"}', values: "0 2"}
    alert_rule_test:
      - {eval_time: 0h, alertname: RoadcutNightFailed}
      - {eval_time: 0h, alertname: RoadcutWarnings}
      - eval_time: 1h
        alertname: RoadcutNightFailed
        exp_alerts:
          - exp_labels: {severity: critical, region: a, profile: car}
            exp_annotations: {summary: "a/car: the night failed; see journalctl -u roadcut"}
          - exp_labels: {severity: critical}
            exp_annotations: {summary: "roadcut: the night failed; see journalctl -u roadcut"}
      - eval_time: 1h
        alertname: RoadcutWarnings
        exp_alerts:
          - exp_labels: {severity: info, region: a, profile: car}
            exp_annotations: {summary: "a/car: the night has warnings; see last-run.json"}

  - name: silence
    interval: 1h
    input_series:
      - {series: 'roadcut_finished_timestamp_seconds{region="a",profile="car"}', values: "0+0x50"}
    alert_rule_test:
      - {eval_time: 48h, alertname: RoadcutNightMissed}
      - eval_time: 49h
        alertname: RoadcutNightMissed
        exp_alerts:
          - exp_labels: {severity: critical, region: a, profile: car}
            exp_annotations: {summary: "a/car: no night has ended for two days"}
      - {eval_time: 50h, alertname: RoadcutMetricsAbsent}
      - eval_time: 53h
        alertname: RoadcutMetricsAbsent
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "No metrics of roadcut arrive; check the textfile collector's folder"}
