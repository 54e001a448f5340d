# Prometheus's alert rules for the file of `roadcut build --metrics`. docs/operating.md has the runbook.
groups:
  - name: roadcut
    rules:
      - alert: RoadcutGateShut
        # The first part adds the label `way` where a way is to blame.
        expr: >
          roadcut_gate_likely_way_info
          or ignoring (way) roadcut_gate_shut{gate!="hold"} == 1
        labels:
          severity: critical
        annotations:
          summary: >-
            {{ $labels.region }}/{{ $labels.profile }}: the gate {{ $labels.gate }}
            {{- with $labels.probe }} '{{ . }}'{{ end }} is shut
            {{- with $labels.way }}, likely by https://www.openstreetmap.org/way/{{ . }}{{ end }}

      - alert: RoadcutHeld
        expr: roadcut_gate_shut{gate="hold"} == 1
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.region }}/{{ $labels.profile }}: held by a rollback until a build with --accept-changes"

      - alert: RoadcutNightFailed
        expr: roadcut_ok == 0 unless on (instance, region, profile) roadcut_gate_shut == 1
        labels:
          severity: critical
        annotations:
          summary: >-
            {{ with $labels.region }}{{ . }}/{{ $labels.profile }}{{ else }}roadcut{{ end }}:
            the night failed; see journalctl -u roadcut

      - alert: RoadcutNightMissed
        # A day, the timer's hour of delay, and the service's limit of 20 hours all fit into this.
        expr: time() - roadcut_finished_timestamp_seconds > 48 * 3600
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.region }}/{{ $labels.profile }}: no night has ended for two days"

      - alert: RoadcutMetricsAbsent
        expr: absent(roadcut_finished_timestamp_seconds)
        for: 1h
        labels:
          severity: warning
        annotations:
          summary: "No metrics of roadcut arrive; check the textfile collector's folder"

      - alert: RoadcutWarnings
        expr: roadcut_warnings > 0
        labels:
          severity: info
        annotations:
          summary: "{{ $labels.region }}/{{ $labels.profile }}: the night has warnings; see last-run.json"
