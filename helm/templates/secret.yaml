{{- if not .Values.existingSecret }}
{{ include "accession.generatedSecret" (list . "generated" (list "service-secret" "signing-key-secret" "admin-client-id" "admin-client-secret")) }}
{{- end }}
