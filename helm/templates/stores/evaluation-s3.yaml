{{- define "accession.evaluation.s3" -}}
{{- $secret := include "accession.name" (list . "s3") }}
name: s3
port: 7070
user: 1000
need: s3
container:
  args: [--port, ":7070", --keep-alive, --quiet, posix, /data]
  env:
    - { name: ROOT_ACCESS_KEY_ID, valueFrom: {{ include "accession.secret" (list $secret "access-key-id") }} }
    - { name: ROOT_SECRET_ACCESS_KEY, valueFrom: {{ include "accession.secret" (list $secret "secret-access-key") }} }
  volumeMounts:
    - { name: data, mountPath: /data }
    - { name: tmp, mountPath: /tmp }
{{- end }}

{{- if eq .Values.s3.mode "evaluation" }}
{{ include "accession.generatedSecret" (list . "s3" (list "access-key-id" "secret-access-key")) }}
{{ include "accession.evaluationStore" (list . (include "accession.evaluation.s3" . | fromYaml)) }}
{{- end }}
