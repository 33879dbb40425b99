{{/* (root, workload). Its variables, as a map in the form of `defaults.env`. */}}
{{- define "accession.env" -}}
{{- $ := first . }}
{{- $workload := last . }}
{{- $secret := include "accession.secretName" $ }}

{{- range $workload.calls }}
ACCESSION_{{ upper . }}_URL: http://{{ include "accession.name" (list $ .) }}:8080
{{- end }}

{{- if $workload.service }}
ACCESSION_HOST: 0.0.0.0
ACCESSION_PORT: 8080
ACCESSION_METRICS_PORT: 9464
OTEL_EXPORTER_OTLP_ENDPOINT: {{ $.Values.monitoring.otlpEndpoint | quote }}
{{- if eq $workload.name "gateway" }}
ACCESSION_TRUSTED_PROXIES: {{ join "," $.Values.trustedProxies | quote }}
{{- if and $.Values.ingress.enabled $.Values.ingress.tlsSecret }}
ACCESSION_PUBLIC_URL: https://{{ $.Values.ingress.host }}
{{- end }}
{{- else }}
ACCESSION_SERVICE_SECRET: {{ include "accession.secret" (list $secret "service-secret") }}
{{- end }}
{{- end }}

{{- if eq $workload.name "auth" }}
{{- range list "signing-key-secret" "admin-client-id" "admin-client-secret" }}
ACCESSION_{{ snakecase . | upper }}: {{ include "accession.secret" (list $secret .) }}
{{- end }}
{{- end }}

{{- if $workload.database }}
ACCESSION_MIGRATIONS: wait
{{- end }}
{{- range $workload.databases }}
{{- $variable := ternary "ACCESSION_DATABASE_URL" (printf "ACCESSION_%s_DATABASE_URL" (upper .)) (eq . $workload.app) }}
{{ include "accession.env.postgres" (list $ . $variable) }}
{{- end }}
{{- if $workload.kafka }}
{{ include "accession.env.kafka" (list $ $workload.name) }}
{{- end }}
{{- if $workload.s3 }}
{{ include "accession.env.s3" $ }}
{{- end }}
{{- end }}

{{/* (root, database, variable) */}}
{{- define "accession.env.postgres" -}}
{{- $ := first . }}
{{- $database := index . 1 }}
{{- $prefix := print (upper $database) "_DATABASE" }}
{{- if eq $.Values.postgres.mode "external" }}
{{ last . }}: {{ include "accession.secret" (list $.Values.postgres.external.existingSecret $database) }}
{{- else if eq $.Values.postgres.mode "cnpg" }}
{{- $cluster := include "accession.name" (list $ (print $database "-db")) }}
{{ $prefix }}_URI: {{ include "accession.secret" (list (print $cluster "-app") "uri") }}
{{ $prefix }}_CA: {{ include "accession.secretFile" (list (print $cluster "-ca") "ca.crt") }}
{{ last . }}: $({{ $prefix }}_URI)?sslmode=verify-full&sslrootcert=$({{ $prefix }}_CA)
{{- else }}
{{- $server := include "accession.name" (list $ "postgres") }}
{{ $prefix }}_PASSWORD: {{ include "accession.secret" (list $server $database) }}
{{ last . }}: postgres://{{ $database }}:$({{ $prefix }}_PASSWORD)@{{ $server }}:5432/{{ $database }}
{{- end }}
{{- end }}

{{/* (root, user). Brokers are named with their namespace, since KEDA connects from another. */}}
{{- define "accession.env.kafka" -}}
{{- $ := first . }}
ACCESSION_KAFKA_PARTITIONS: {{ $.Values.kafka.partitions }}
{{- if eq $.Values.kafka.mode "external" }}
{{- with $.Values.kafka.external }}
ACCESSION_KAFKA_BROKERS: {{ join "," .brokers | quote }}
ACCESSION_KAFKA_CREATE_TOPICS: {{ .createTopics }}
ACCESSION_KAFKA_TLS: {{ .tls }}
{{- with .caSecret }}
ACCESSION_KAFKA_CA_FILE: {{ include "accession.secretFile" (list . "ca.crt") }}
{{- end }}
{{- with .clientCertSecret }}
ACCESSION_KAFKA_CERT_FILE: {{ include "accession.secretFile" (list . "tls.crt") }}
ACCESSION_KAFKA_KEY_FILE: {{ include "accession.secretFile" (list . "tls.key") }}
{{- end }}
{{- if .sasl.mechanism }}
ACCESSION_KAFKA_SASL_MECHANISM: {{ .sasl.mechanism }}
ACCESSION_KAFKA_USERNAME: {{ include "accession.secret" (list .sasl.existingSecret "username") }}
ACCESSION_KAFKA_PASSWORD: {{ include "accession.secret" (list .sasl.existingSecret "password") }}
{{- end }}
{{- end }}
{{- else if eq $.Values.kafka.mode "strimzi" }}
{{- $user := include "accession.name" (list $ (print "kafka-" (last .))) }}
ACCESSION_KAFKA_BROKERS: {{ include "accession.name" (list $ "kafka-bootstrap") }}.{{ $.Release.Namespace }}.svc:9093
ACCESSION_KAFKA_CREATE_TOPICS: false
ACCESSION_KAFKA_TLS: true
ACCESSION_KAFKA_CA_FILE: {{ include "accession.secretFile" (list (include "accession.name" (list $ "cluster-ca-cert")) "ca.crt") }}
ACCESSION_KAFKA_SASL_MECHANISM: scram-sha-512
ACCESSION_KAFKA_USERNAME: {{ $user }}
ACCESSION_KAFKA_PASSWORD: {{ include "accession.secret" (list $user "password") }}
{{- else }}
ACCESSION_KAFKA_BROKERS: {{ include "accession.name" (list $ "kafka") }}.{{ $.Release.Namespace }}.svc:9092
{{- end }}
{{- end }}

{{- define "accession.env.s3" -}}
{{- $secret := .Values.s3.external.existingSecret }}
{{- if eq .Values.s3.mode "external" }}
{{- range $key, $value := pick .Values.s3.external "bucket" "prefix" "region" "endpoint" }}
ACCESSION_S3_{{ upper $key }}: {{ quote $value }}
{{- end }}
{{- else }}
{{- $secret = include "accession.name" (list . "s3") }}
ACCESSION_S3_ENDPOINT: http://{{ include "accession.name" (list . "s3") }}:7070
ACCESSION_S3_REGION: us-east-1
ACCESSION_S3_BUCKET: accession
ACCESSION_S3_CREATE_BUCKET: true
{{- end }}
{{- with $secret }}
ACCESSION_S3_ACCESS_KEY_ID: {{ include "accession.secret" (list . "access-key-id") }}
ACCESSION_S3_SECRET_ACCESS_KEY: {{ include "accession.secret" (list . "secret-access-key") }}
{{- end }}
{{- end }}
