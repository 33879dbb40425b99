{{- if eq .Values.kafka.mode "strimzi" }}
{{- $users := dict }}
{{- range $name, $workload := include "accession.workloads" . | fromJson }}
{{- if $workload.kafka }}{{ $_ := set $users $name $workload }}{{ end }}
{{- end }}
{{- if eq .Values.autoscaling.mode "keda" }}{{ $_ := set $users "keda" dict }}{{ end }}

{{- range $name, $user := $users }}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
{{ include "accession.metadata" (list $ (print "kafka-" $name)) }}
    strimzi.io/cluster: {{ include "accession.fullname" $ }}
spec:
  authentication: { type: scram-sha-512 }
  authorization:
    type: simple
    acls:
      - resource: { type: topic, name: accession., patternType: prefix }
        operations: [Describe{{ if eq $name "restore" }}, Delete{{ end }}]
      {{- if $user.reads }}
      - resource: { type: group, name: accession-{{ $name }}-, patternType: prefix }
        operations: [Read]
      {{- else }}
      - resource: { type: group, name: accession-, patternType: prefix }
        operations: [Describe]
      {{- end }}
      {{- range $operation, $topics := dict "Read" $user.reads "Write" $user.writes }}
      {{- range $topics }}
      - resource: { type: topic, name: accession.{{ . }} }
        operations: [{{ $operation }}]
      {{- end }}
      {{- end }}
{{- end }}
{{- end }}
