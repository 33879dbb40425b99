{{/* One line for each thing that is wrong with the values. */}}
{{- define "accession.faults" -}}
{{- $policy := .Values.networkPolicy }}

{{- if not (regexMatch "^[a-z][a-z0-9-]{0,35}$" (include "accession.fullname" .)) }}
- fullnameOverride is needed: names must start with a letter, hold no dot, and leave room for suffixes (36 characters).
{{- end }}

{{- with .Values.postgres }}
{{- if and (eq .mode "external") (not .external.existingSecret) }}
- postgres.external.existingSecret must name the Secret with the four database URLs.
{{- end }}
{{- if and (eq .mode "cnpg") .cnpg.backups.enabled (not .cnpg.backups.configuration.destinationPath) }}
- postgres.cnpg.backups.configuration.destinationPath is needed, unless backups.enabled is false.
{{- end }}
{{- end }}

{{- if eq .Values.kafka.mode "external" }}
{{- with .Values.kafka.external }}
{{- if not .brokers }}
- kafka.external.brokers must list at least one broker.
{{- end }}
{{- if ne (empty .sasl.mechanism) (empty .sasl.existingSecret) }}
- kafka.external.sasl needs both mechanism and existingSecret, or neither.
{{- end }}
{{- if and (not .tls) (or .caSecret .clientCertSecret (eq .sasl.mechanism "plain")) }}
- kafka.external.tls must be true to use certificates, or to send a plain password.
{{- end }}
{{- end }}
{{- end }}

{{- if and (eq .Values.s3.mode "external") (not .Values.s3.external.bucket) }}
- s3.external.bucket must name a bucket.
{{- end }}

{{- range $key, $place := dict "backup.target" .Values.backup.target "restore.source" .Values.restore.source }}
{{- if and (hasPrefix "/" $place) (not $.Values.backup.existingClaim) }}
- {{ $key }} is a folder, so backup.existingClaim must name the volume that holds it.
{{- end }}
{{- end }}

{{- range $name, $service := include "accession.services" . | fromJson }}
{{- if and $service.scalesOn (gt (int $service.maxReplicas) (int $.Values.kafka.partitions)) }}
- services.{{ $name }} can reach {{ $service.maxReplicas }} replicas, but kafka.partitions gives work to only {{ $.Values.kafka.partitions }}.
{{- end }}
{{- end }}

{{- if and .Values.ingress.enabled (not .Values.ingress.host) }}
- ingress.host is needed.
{{- end }}
{{- if and .Values.httpRoute.enabled (not .Values.httpRoute.parentRefs) }}
- httpRoute.parentRefs must name a Gateway.
{{- end }}
{{- if or .Values.ingress.enabled .Values.httpRoute.enabled }}
{{- if not .Values.trustedProxies }}
- trustedProxies must cover the proxy in front of the gateway, or all anonymous callers share one rate limit.
{{- end }}
{{- if and $policy.enabled (not $policy.from.gateway) }}
- networkPolicy.from.gateway must select the proxy in front of the gateway.
{{- end }}
{{- end }}

{{- if and .Values.monitoring.alerts (not .Values.monitoring.podMonitor) }}
- monitoring.alerts needs monitoring.podMonitor, whose series the rules select.
{{- end }}

{{- if $policy.enabled }}
{{- range list "postgres" "kafka" "s3" }}
{{- if and (eq (get $.Values .).mode "external") (not (get $policy.to .)) }}
- networkPolicy.to.{{ . }} must say where the external store is, since a policy cannot name a host.
{{- end }}
{{- end }}
{{- if and .Values.monitoring.otlpEndpoint (not $policy.to.otlp) }}
- networkPolicy.to.otlp must say where monitoring.otlpEndpoint is.
{{- end }}
{{- end }}
{{- end }}
