{{/* (root, need, item). As peers, the workloads that have the need, or whose need lists the item. */}}
{{- define "accession.clients" -}}
{{- $ := first . }}
{{- $need := index . 1 }}
{{- $item := last . }}
{{- range $name, $workload := include "accession.workloads" $ | fromJson }}
{{- $needs := get $workload $need }}
{{- if and $needs (or (not $item) (has $item $needs)) }}
{{ include "accession.peer" (list $ $name) }}
{{- end }}
{{- end }}
{{- if and (eq $need "kafka") (eq $.Values.autoscaling.mode "keda") $.Values.networkPolicy.from.keda }}
{{ toYaml $.Values.networkPolicy.from.keda }}
{{- end }}
{{- end }}

{{/* (root, store, its port in evaluation). Egress rules to an external or an evaluation store. */}}
{{- define "accession.storeEgress" -}}
{{- $ := first . }}
{{- $store := index . 1 }}
{{- if eq (get $.Values $store).mode "external" }}
{{- with get $.Values.networkPolicy.to $store }}{{ toYaml . }}{{ end }}
{{- else -}}
- ports: [{ port: {{ last . }} }]
  to: {{- include "accession.peer" (list $ $store) | nindent 4 }}
{{- end }}
{{- end }}

{{/* (root, labels). Egress rules for an operator's pods: each other, DNS and the Kubernetes API. */}}
{{- define "accession.operatorEgress" -}}
{{- $to := (first .).Values.networkPolicy.to }}
{{- $eachOther := dict "to" (list (dict "podSelector" (dict "matchLabels" (last .)))) }}
{{- concat (list $eachOther) $to.dns $to.operators | toYaml }}
{{- end }}
