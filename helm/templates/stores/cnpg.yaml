{{- if eq .Values.postgres.mode "cnpg" }}
{{- $cnpg := .Values.postgres.cnpg }}
{{- $objectStore := include "accession.name" (list . "db-backups") }}
{{- $plugin := "barman-cloud.cloudnative-pg.io" }}

{{- range $name, $service := include "accession.services" . | fromJson }}
{{- if $service.database }}
{{- $component := list $ (print $name "-db") }}
{{- $cluster := include "accession.name" $component }}
{{- $spec := mergeOverwrite (deepCopy $cnpg.spec) (deepCopy (get $cnpg.overrides $name | default dict)) }}

{{- $postgresql := dict "parameters" (dict "max_connections" (include "accession.connections" $service)) }}
{{- /* A failover must lose nothing that was acknowledged. A lone standby may be away, though. */}}
{{- if gt (int $spec.instances) 1 }}
{{- $durability := ternary "required" "preferred" (gt (int $spec.instances) 2) }}
{{- $_ := set $postgresql "synchronous" (dict "method" "any" "number" 1 "dataDurability" $durability) }}
{{- end }}
{{- $base := dict "postgresql" $postgresql "primaryUpdateMethod" "switchover" }}
{{- if not $spec.bootstrap }}
{{- $_ := set $base "bootstrap" (dict "initdb" (dict "database" $name "owner" $name "dataChecksums" true)) }}
{{- end }}
{{- if $cnpg.backups.enabled }}
{{- $_ := set $base "plugins" (list (dict "name" $plugin "isWALArchiver" true "parameters" (dict "barmanObjectName" $objectStore))) }}
{{- end }}
---
apiVersion: postgresql.cnpg.io/v1
kind: Cluster
{{ include "accession.metadata" $component }}
  {{- /* Deleting a Cluster deletes its volumes. */}}
  annotations: { helm.sh/resource-policy: keep }
spec: {{- mergeOverwrite $base $spec | toYaml | nindent 2 }}

{{- if $cnpg.backups.enabled }}
---
apiVersion: postgresql.cnpg.io/v1
kind: ScheduledBackup
{{ include "accession.metadata" $component }}
spec:
  cluster: { name: {{ $cluster }} }
  schedule: {{ quote $cnpg.backups.schedule }}
  immediate: true
  method: plugin
  pluginConfiguration: { name: {{ $plugin }} }
{{- end }}

{{- if $.Values.networkPolicy.enabled }}
{{- $instances := dict "cnpg.io/cluster" $cluster }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
{{ include "accession.metadata" $component }}
spec:
  podSelector: { matchLabels: {{ toJson $instances }} }
  policyTypes: [Ingress, Egress]
  ingress:
    - ports: [{ port: 5432 }]
      from: {{- include "accession.clients" (list $ "databases" $name) | trim | nindent 8 }}
    - ports: [{ port: 5432 }, { port: 8000 }]
      from:
        - podSelector: { matchLabels: {{ toJson $instances }} }
        {{- with $.Values.networkPolicy.from.cnpg }}{{ toYaml . | nindent 8 }}{{ end }}
    {{- with $.Values.networkPolicy.from.prometheus }}
    - ports: [{ port: 9187 }]
      from: {{- toYaml . | nindent 8 }}
    {{- end }}
  egress: {{- include "accession.operatorEgress" (list $ $instances) | nindent 4 }}
{{- end }}
{{- end }}
{{- end }}

{{- if $cnpg.backups.enabled }}
---
apiVersion: barmancloud.cnpg.io/v1
kind: ObjectStore
{{ include "accession.metadata" (list . "db-backups") }}
  {{- /* A Cluster that cannot archive its WAL fills its disk. */}}
  annotations: { helm.sh/resource-policy: keep }
spec:
  retentionPolicy: {{ $cnpg.backups.retention }}
  configuration: {{- toYaml $cnpg.backups.configuration | nindent 4 }}
{{- end }}
{{- end }}
