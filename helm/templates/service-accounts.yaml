{{- /* Neither has any rights in the cluster. The second can carry a cloud identity. */}}
apiVersion: v1
kind: ServiceAccount
{{ include "accession.metadata" (list . "workload") }}
automountServiceAccountToken: false
---
apiVersion: v1
kind: ServiceAccount
{{ include "accession.metadata" (list . "bucket-user") }}
  {{- with .Values.s3.external.serviceAccountAnnotations }}
  annotations: {{- toYaml . | nindent 4 }}
  {{- end }}
automountServiceAccountToken: false
