{{- $kafka := include "accession.env.kafka" (list . "keda") | fromYaml }}
{{- $credentials := pick $kafka "ACCESSION_KAFKA_CA_FILE" "ACCESSION_KAFKA_CERT_FILE" "ACCESSION_KAFKA_KEY_FILE" "ACCESSION_KAFKA_USERNAME" "ACCESSION_KAFKA_PASSWORD" }}
{{- $authentication := include "accession.name" (list . "keda") }}

{{- range $name, $service := include "accession.services" . | fromJson }}
{{- $component := list $ $name }}
{{- $autoscaler := get $service "autoscaler" }}
{{- if and (eq $autoscaler "hpa") (not $.Values.restore.source) }}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
{{ include "accession.metadata" $component }}
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: {{ include "accession.name" $component }} }
  minReplicas: {{ $service.replicas }}
  maxReplicas: {{ $service.maxReplicas }}
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: {{ $.Values.autoscaling.cpuPercent }} }
{{- else if eq $autoscaler "keda" }}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
{{ include "accession.metadata" $component }}
  {{- /* Helm deletes last, and until then KEDA would start the stopped service again. */}}
  {{- if $.Values.restore.source }}
  annotations: { autoscaling.keda.sh/paused-replicas: "0" }
  {{- end }}
spec:
  scaleTargetRef: { name: {{ include "accession.name" $component }} }
  minReplicaCount: {{ $service.replicas }}
  maxReplicaCount: {{ $service.maxReplicas }}
  triggers:
    {{- range $service.scalesOn }}
    - type: kafka
      metadata:
        bootstrapServers: {{ quote $kafka.ACCESSION_KAFKA_BROKERS }}
        topic: accession.{{ . }}
        consumerGroup: accession-{{ $name }}-{{ ternary "bulk" "quick" (hasSuffix ".bulk" .) }}
        lagThreshold: {{ quote $service.lagThreshold }}
        offsetResetPolicy: earliest
        {{- /* KEDA's default is 1.0, and Kafka 4 supports clients from 2.1. */}}
        version: 2.1.0
        tls: {{ ternary "enable" "disable" ($kafka.ACCESSION_KAFKA_TLS | default false) }}
        sasl: {{ $kafka.ACCESSION_KAFKA_SASL_MECHANISM | default "none" | replace "plain" "plaintext" | replace "-sha-" "_sha" }}
      {{- if $credentials }}
      authenticationRef: { name: {{ $authentication }} }
      {{- end }}
    {{- end }}
{{- end }}
{{- end }}

{{- if and (eq .Values.autoscaling.mode "keda") $credentials }}
---
apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
{{ include "accession.metadata" (list . "keda") }}
spec:
  secretTargetRef:
    {{- range $variable, $value := $credentials }}
    {{- if kindIs "map" $value }}
    {{- $parameter := trimPrefix "ACCESSION_KAFKA_" $variable | trimSuffix "_FILE" | lower }}
    - {{ merge (dict "parameter" $parameter) (values $value | first) | toJson }}
    {{- end }}
    {{- end }}
{{- /* Strimzi's Secret holds no user name, and KEDA takes one only by reference. */}}
{{- if eq .Values.kafka.mode "strimzi" }}
  configMapTargetRef:
    - { parameter: username, name: {{ $authentication }}, key: username }
---
apiVersion: v1
kind: ConfigMap
{{ include "accession.metadata" (list . "keda") }}
data:
  username: {{ $kafka.ACCESSION_KAFKA_USERNAME }}
{{- end }}
{{- end }}
