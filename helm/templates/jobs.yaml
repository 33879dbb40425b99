{{- $workloads := include "accession.workloads" . | fromJson }}

{{- /*
Migrations and the restore. They are not hooks, because the databases may be part of this release.
A Job cannot be changed, so its name follows the revision and its content.
*/}}
{{- range $name, $job := $workloads }}
{{- if hasKey $job "retries" }}
{{- $pod := include "accession.pod" (list $ $job) }}
{{- $suffix := print $.Release.Revision $pod | sha256sum | trunc 8 }}
---
apiVersion: batch/v1
kind: Job
{{ include "accession.metadata" (list $ $name (include "accession.name" (list $ (print $name "-" $suffix)))) }}
spec:
  backoffLimit: {{ $job.retries }}
  template: {{- $pod | nindent 4 }}
{{- end }}
{{- end }}

{{- with $workloads.backup }}
---
apiVersion: batch/v1
kind: CronJob
{{ include "accession.metadata" (list $ "backup") }}
spec:
  schedule: {{ quote $.Values.backup.schedule }}
  timeZone: Etc/UTC
  suspend: {{ hasKey $workloads "restore" }}
  concurrencyPolicy: Forbid
  startingDeadlineSeconds: 3600
  jobTemplate:
    spec:
      backoffLimit: 2
      {{- /* One that hangs would keep every later one from starting. */}}
      activeDeadlineSeconds: 72000
      template: {{- include "accession.pod" (list $ .) | nindent 8 }}
{{- end }}

{{- with $workloads.test }}
{{- $pod := include "accession.pod" (list $ .) | fromYaml }}
{{- $hook := dict "helm.sh/hook" "test" "helm.sh/hook-delete-policy" "before-hook-creation,hook-succeeded" }}
---
apiVersion: v1
kind: Pod
{{ merge $pod (include "accession.metadata" (list $ "test") | fromYaml) (dict "metadata" (dict "annotations" $hook)) | toYaml }}
{{- end }}
