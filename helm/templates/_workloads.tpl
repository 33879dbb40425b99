{{/*
Everything that runs the image, by component: what it needs (files/topology.yaml) and its values.
*/}}
{{- define "accession.workloads" -}}
{{- $all := dict }}
{{- $databases := list }}
{{- $restoring := .Values.restore.source }}

{{- range $name, $service := (.Files.Get "files/topology.yaml" | fromYaml).services }}
  {{- $_ := mergeOverwrite $service (deepCopy $.Values.defaults) (deepCopy (get $.Values.services $name | default dict)) }}
  {{- $_ = merge $service (dict "service" true "app" $name "kafka" (hasKey $service "reads")) }}
  {{- $most := $service.maxReplicas | default 0 | int }}
  {{- if and (ne $.Values.autoscaling.mode "none") (gt $most (int $service.replicas)) }}
    {{- $onLag := and (eq $.Values.autoscaling.mode "keda") (hasKey $service "scalesOn") }}
    {{- $_ = set $service "autoscaler" (ternary "keda" "hpa" $onLag) }}
  {{- else }}
    {{- $_ = set $service "maxReplicas" $service.replicas }}
  {{- end }}
  {{- $_ = set $all $name $service }}
  {{- if $service.database }}
    {{- $databases = append $databases $name }}
    {{- $_ = set $service "databases" (list $name) }}
    {{- if not $restoring }}
      {{- $_ = set $all (print $name "-migrate") (dict "app" $name "args" (list "migrate") "databases" (list $name) "retries" 6) }}
    {{- end }}
  {{- end }}
{{- end }}

{{- $site := dict "app" "backup" "databases" $databases "s3" true "claim" .Values.backup.existingClaim }}
{{- with .Values.backup.target }}
  {{- $args := list "create" . (printf "--keep=%d" (int $.Values.backup.keep)) }}
  {{- $_ := set $all "backup" (merge (dict "args" $args) $site) }}
{{- end }}
{{- with $restoring }}
  {{- $args := list "restore" . (ternary "--replace" "" $.Values.restore.replace) | compact }}
  {{- $_ := set $all "restore" (merge (dict "args" $args "kafka" true "retries" 0) $site) }}
{{- else }}
  {{- $ask := "process.exit((await fetch(process.env.ACCESSION_GATEWAY_URL + '/readyz')).ok ? 0 : 1)" }}
  {{- $_ := set $all "test" (dict "command" (list "node" "--input-type=module" "--eval" $ask) "calls" (list "gateway")) }}
{{- end }}

{{- range $name, $workload := $all }}
  {{- $_ := set $workload "name" $name }}
  {{- if not $workload.service }}
    {{- $_ = mergeOverwrite $workload (deepCopy $.Values.defaults) (deepCopy $.Values.jobs) }}
  {{- end }}
{{- end }}
{{- toJson $all }}
{{- end }}

{{/* The workloads that are services. */}}
{{- define "accession.services" -}}
{{- $services := dict }}
{{- range $name, $workload := include "accession.workloads" . | fromJson }}
  {{- if $workload.service }}{{ $_ := set $services $name $workload }}{{ end }}
{{- end }}
{{- toJson $services }}
{{- end }}

{{/* (service). A replica opens up to 29. Two more replicas overlap in a rollout, and jobs need a few. */}}
{{- define "accession.connections" -}}
{{ add 20 (mul 29 (add 2 .maxReplicas)) }}
{{- end }}
