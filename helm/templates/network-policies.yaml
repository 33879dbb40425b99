{{- if .Values.networkPolicy.enabled }}
{{- $workloads := include "accession.workloads" . | fromJson }}
{{- $from := .Values.networkPolicy.from }}
{{- $to := .Values.networkPolicy.to }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
{{ include "accession.metadata" (list . "default-deny") }}
spec:
  podSelector:
    matchLabels: {{- include "accession.selector" (list . "") | nindent 6 }}
  policyTypes: [Ingress, Egress]
  egress: {{- toYaml $to.dns | nindent 4 }}

{{- range $name, $workload := $workloads }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
{{ include "accession.metadata" (list $ $name) }}
spec:
  podSelector:
    matchLabels: {{- include "accession.selector" (list $ $name) | nindent 6 }}
  policyTypes: [Ingress, Egress]
  {{- if $workload.service }}
  {{- $callers := include "accession.clients" (list $ "calls" $name) | fromYamlArray }}
  {{- if eq $name "gateway" }}{{ $callers = concat $callers $from.gateway }}{{ end }}
  {{- $rules := list }}
  {{- /* A rule with no peers would let everyone in. */}}
  {{- range $port, $peers := dict "8080" $callers "9464" $from.prometheus }}
  {{- if $peers }}{{ $rules = append $rules (dict "from" $peers "ports" (list (dict "port" (int $port)))) }}{{ end }}
  {{- end }}
  ingress: {{- toYaml $rules | nindent 4 }}
  {{- end }}
  egress:
    {{- with $workload.calls }}
    - ports: [{ port: 8080 }]
      to:
        {{- range . }}{{ include "accession.peer" (list $ .) | nindent 8 }}{{ end }}
    {{- end }}

    {{- if and $workload.databases (eq $.Values.postgres.mode "cnpg") }}
    - ports: [{ port: 5432 }]
      to:
        {{- range $workload.databases }}
        - podSelector: { matchLabels: { cnpg.io/cluster: {{ include "accession.name" (list $ (print . "-db")) }} } }
        {{- end }}
    {{- else if $workload.databases }}
    {{- include "accession.storeEgress" (list $ "postgres" 5432) | nindent 4 }}
    {{- end }}

    {{- if and $workload.kafka (eq $.Values.kafka.mode "strimzi") }}
    - ports: [{ port: 9093 }]
      to:
        - podSelector: { matchLabels: { strimzi.io/name: {{ include "accession.name" (list $ "kafka") }} } }
    {{- else if $workload.kafka }}
    {{- include "accession.storeEgress" (list $ "kafka" 9092) | nindent 4 }}
    {{- end }}

    {{- if $workload.s3 }}
    {{- include "accession.storeEgress" (list $ "s3" 7070) | nindent 4 }}
    {{- end }}

    {{- if and $workload.service $to.otlp }}
    {{- toYaml $to.otlp | nindent 4 }}
    {{- end }}
{{- end }}
{{- end }}
