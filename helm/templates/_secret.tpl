{{/* (root, component, keys). A key keeps the value that it has in the cluster, or gets a random one. */}}
{{- define "accession.generatedSecret" -}}
{{- $ := first . }}
{{- $component := slice . 0 2 }}
{{- $existing := (lookup "v1" "Secret" $.Release.Namespace (include "accession.name" $component)).data | default dict -}}
apiVersion: v1
kind: Secret
{{ include "accession.metadata" $component }}
  {{- /* The data outlives the release, and is of no use without these. */}}
  annotations: { helm.sh/resource-policy: keep }
data:
  {{- range last . }}
  {{ . }}: {{ get $existing . | default (randAlphaNum 40 | b64enc) | quote }}
  {{- end }}
{{- end }}
