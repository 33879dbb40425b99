{{- define "accession.evaluation.postgres" -}}
{{- $secret := include "accession.name" (list . "postgres") }}
{{- $connections := 0 }}
name: postgres
port: 5432
user: 999
need: databases
config:
  create-databases.sh: {{ .Files.Get "files/create-databases.sh" | quote }}
container:
  env:
    - { name: POSTGRES_PASSWORD, valueFrom: {{ include "accession.secret" (list $secret "postgres") }} }
    {{- range $name, $service := include "accession.services" . | fromJson }}
    {{- if $service.database }}
    {{- $connections = add $connections (include "accession.connections" $service) }}
    - { name: {{ upper $name }}_DATABASE_PASSWORD, valueFrom: {{ include "accession.secret" (list $secret $name) }} }
    {{- end }}
    {{- end }}
  {{- /* Shared memory for parallel queries would outgrow a container's 64 MiB /dev/shm. */}}
  args: [postgres, -c, max_connections={{ $connections }}, -c, max_parallel_workers_per_gather=0]
  volumeMounts:
    - { name: data, mountPath: /var/lib/postgresql }
    - { name: config, mountPath: /docker-entrypoint-initdb.d }
    - { name: tmp, mountPath: /tmp }
    - { name: tmp, mountPath: /var/run/postgresql }
{{- end }}

{{- if eq .Values.postgres.mode "evaluation" }}
{{ include "accession.generatedSecret" (list . "postgres" (list "postgres" "auth" "intake" "staging" "search")) }}
{{ include "accession.evaluationStore" (list . (include "accession.evaluation.postgres" . | fromYaml)) }}
{{- end }}
