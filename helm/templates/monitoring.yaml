{{- $monitor := list . "metrics" }}
{{- if .Values.monitoring.podMonitor }}
---
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
{{ include "accession.metadata" $monitor }}
    {{- with .Values.monitoring.labels }}{{ toYaml . | nindent 4 }}{{ end }}
spec:
  selector:
    matchLabels: {{- include "accession.selector" (list . "") | nindent 6 }}
  podMetricsEndpoints:
    - port: metrics
      {{- /* Accession's own series carry this label. Now `up` and the process's series do too. */}}
      honorLabels: true
      relabelings:
        - { sourceLabels: [__meta_kubernetes_pod_label_app_kubernetes_io_component], targetLabel: service }
{{- end }}

{{- if .Values.monitoring.alerts }}
{{- /* Narrowed to this release. The operator names a PodMonitor's job NAMESPACE/NAME. */}}
{{- $job := printf `job="%s/%s"` .Release.Namespace (include "accession.name" $monitor) }}
{{- $cronJob := printf `namespace="%s", cronjob="%s"` .Release.Namespace (include "accession.name" (list . "backup")) }}
{{- $rules := .Files.Get "files/alerts.yaml" | replace `job="accession"` $job | replace `cronjob="accession-backup"` $cronJob | fromYaml }}
{{- range $rules.groups }}
{{- range .rules }}{{ $_ := set .labels "namespace" $.Release.Namespace }}{{ end }}
{{- end }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
{{ include "accession.metadata" (list . "alerts") }}
    {{- with .Values.monitoring.labels }}{{ toYaml . | nindent 4 }}{{ end }}
spec: {{- toYaml $rules | nindent 2 }}
{{- end }}

{{- if .Values.monitoring.dashboard }}
---
apiVersion: v1
kind: ConfigMap
{{ include "accession.metadata" (list . "dashboard") }}
    grafana_dashboard: "1"
data:
  accession.json: {{ .Files.Get "files/dashboard.json" | quote }}
{{- end }}
