# The chart narrows job="accession" and cronjob="accession-backup" to its own release.
# Every replica reports the same for a gauge read from a database or Kafka, hence max.
groups:
  - name: accession
    rules:
      # With no pod there is no `up` series either, so each service is asked for by name.
      - alert: AccessionServiceDown
        expr: |-
          absent(process_start_time_seconds{job="accession", service="gateway"})
          or absent(process_start_time_seconds{job="accession", service="auth"})
          or absent(process_start_time_seconds{job="accession", service="intake"})
          or absent(process_start_time_seconds{job="accession", service="validation"})
          or absent(process_start_time_seconds{job="accession", service="staging"})
          or absent(process_start_time_seconds{job="accession", service="search"})
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: 'No replica of {{ $labels.service }} is running.'
          runbook: docs/operations.md#accessionservicedown
      - alert: AccessionNotReady
        expr: min by (service) (accession_ready{job="accession"}) == 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: 'A replica of {{ $labels.service }} cannot reach something that it needs.'
          runbook: docs/operations.md#accessionnotready
      - alert: AccessionErrorRate
        expr: |-
          sum by (service) (rate(accession_http_request_duration_seconds_count{job="accession", status=~"5.."}[5m]))
          / sum by (service) (rate(accession_http_request_duration_seconds_count{job="accession"}[5m])) > 0.05
        for: 10m
        labels: { severity: critical }
        annotations:
          summary: '{{ $labels.service }} fails {{ $value | humanizePercentage }} of its requests.'
          runbook: docs/operations.md#accessionerrorrate
      - alert: AccessionBacklogStale
        expr: max(accession_backlog_oldest_seconds{job="accession"}) > 900
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: 'A submission has waited {{ $value | humanizeDuration }} to be checked.'
          runbook: docs/operations.md#accessionbacklogstale
      - alert: AccessionBacklogRefusing
        expr: sum(rate(accession_backlog_refusals_total{job="accession"}[5m])) > 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: 'Intake keeps refusing submissions because its backlog is full.'
          runbook: docs/operations.md#accessionbacklogrefusing
      - alert: AccessionCommitStuck
        expr: max(accession_changeset_oldest_seconds{job="accession"}) > 1800
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: 'A commit was asked for {{ $value | humanizeDuration }} ago and has not finished.'
          runbook: docs/operations.md#accessioncommitstuck
      - alert: AccessionConsumerLag
        expr: max by (group, topic) (accession_consumer_lag_messages{job="accession"}) > 500
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.group }} is {{ $value }} messages behind on {{ $labels.topic }}.'
          runbook: docs/operations.md#accessionconsumerlag
      - alert: AccessionOutboxStuck
        expr: max by (service) (accession_outbox_oldest_seconds{job="accession"}) > 120
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: '{{ $labels.service }} has not got a message to Kafka for {{ $value | humanizeDuration }}.'
          runbook: docs/operations.md#accessionoutboxstuck
      - alert: AccessionDeadLetters
        expr: max(accession_dead_letters{job="accession"}) > 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: 'Dead letters wait for an admin: {{ $value }}.'
          runbook: docs/operations.md#accessiondeadletters
      - alert: AccessionSearchBehind
        expr: max(accession_index_lag_seconds{job="accession"}) > 600
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: 'Search is {{ $value | humanizeDuration }} behind the ledger.'
          runbook: docs/operations.md#accessionsearchbehind
      - alert: AccessionAuditUnsent
        expr: max by (service) (accession_audit_unsent_events{job="accession"}) > 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.service }} holds audit events that have not reached the audit log.'
          runbook: docs/operations.md#accessionauditunsent
      # From kube-state-metrics. Before the first success, it counts from the CronJob's creation.
      - alert: AccessionBackupMissing
        expr: |-
          time() - (
            max(kube_cronjob_status_last_successful_time{cronjob="accession-backup"})
            or max(kube_cronjob_created{cronjob="accession-backup"})
          ) > 26 * 3600
        for: 1h
        labels: { severity: warning }
        annotations:
          summary: 'No backup has succeeded for {{ $value | humanizeDuration }}.'
          runbook: docs/operations.md#accessionbackupmissing
