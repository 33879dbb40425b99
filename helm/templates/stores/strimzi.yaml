{{/* (root, copies of each message) */}}
{{- define "accession.strimzi.kafka" -}}
{{- $ := first . }}
{{- $copies := last . }}
{{- $container := include "accession.containerSecurity" $ | fromYaml | toJson }}
{{- $security := dict "runAsNonRoot" true "fsGroup" 1001 "seccompProfile" (dict "type" "RuntimeDefault") | toJson }}
kafka:
  listeners:
    - name: tls
      port: 9093
      type: internal
      tls: true
      authentication: { type: scram-sha-512 }
      {{- if $.Values.networkPolicy.enabled }}
      networkPolicyPeers: {{- include "accession.clients" (list $ "kafka" "") | nindent 8 }}
      {{- end }}
  authorization: { type: simple }
  config:
    auto.create.topics.enable: false
    default.replication.factor: {{ $copies }}
    offsets.topic.replication.factor: {{ $copies }}
    transaction.state.log.replication.factor: {{ $copies }}
    min.insync.replicas: {{ max 1 (sub $copies 1) }}
  template:
    kafkaContainer: {{ $container }}
    pod:
      securityContext: {{ $security }}
      affinity: {{- include "accession.spread" (dict "strimzi.io/name" (include "accession.name" (list $ "kafka"))) | nindent 8 }}
{{- /* The services read the authority's certificate only when they start. */}}
clusterCa: { validityDays: 3650 }
entityOperator:
  topicOperator: {}
  userOperator: {}
  template:
    topicOperatorContainer: {{ $container }}
    userOperatorContainer: {{ $container }}
    pod: { securityContext: {{ $security }} }
{{- end }}

{{- if eq .Values.kafka.mode "strimzi" }}
{{- $strimzi := .Values.kafka.strimzi }}
{{- $cluster := include "accession.fullname" . }}
{{- $copies := min 3 $strimzi.nodePool.replicas }}
---
apiVersion: kafka.strimzi.io/v1
kind: Kafka
{{ include "accession.metadata" (list . "kafka" $cluster) }}
  annotations: { helm.sh/resource-policy: keep }
spec: {{- mergeOverwrite (include "accession.strimzi.kafka" (list . $copies) | fromYaml) $strimzi.spec | toYaml | nindent 2 }}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaNodePool
{{- /* Pods are named CLUSTER-POOL-N, which leaves no room for the full name twice. */}}
{{ include "accession.metadata" (list . "kafka" (print "nodes-" (sha256sum $cluster | trunc 6))) }}
    strimzi.io/cluster: {{ $cluster }}
  annotations: { helm.sh/resource-policy: keep }
spec: {{- mergeOverwrite (dict "roles" (list "controller" "broker")) $strimzi.nodePool | toYaml | nindent 2 }}

{{- range (.Files.Get "files/topology.yaml" | fromYaml).topics }}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
{{ include "accession.metadata" (list $ "kafka" (print $cluster "." .)) }}
    strimzi.io/cluster: {{ $cluster }}
  annotations: { helm.sh/resource-policy: keep }
spec:
  topicName: accession.{{ . }}
  partitions: {{ $.Values.kafka.partitions }}
  replicas: {{ $copies }}
{{- end }}

{{- if .Values.networkPolicy.enabled }}
{{- $pods := dict "strimzi.io/cluster" $cluster }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
{{ include "accession.metadata" (list . "kafka") }}
spec:
  podSelector: { matchLabels: {{ toJson $pods }} }
  {{- /* Strimzi writes the ingress rules, from networkPolicyPeers and its own needs. */}}
  policyTypes: [Egress]
  egress: {{- include "accession.operatorEgress" (list . $pods) | nindent 4 }}
{{- end }}
{{- end }}
