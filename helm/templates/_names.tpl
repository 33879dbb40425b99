{{/* A helper that needs more than the root takes a list, with the root first. */}}

{{- define "accession.fullname" -}}
{{- $name := ternary .Release.Name (print .Release.Name "-accession") (contains "accession" .Release.Name) }}
{{- .Values.fullnameOverride | default $name }}
{{- end }}

{{/* (root, component) */}}
{{- define "accession.name" -}}
{{ include "accession.fullname" (first .) }}-{{ last . }}
{{- end }}

{{/* (root, component). With an empty component, it selects every pod of the release. */}}
{{- define "accession.selector" -}}
app.kubernetes.io/name: accession
app.kubernetes.io/instance: {{ (first .).Release.Name | quote }}
{{- with last . }}
app.kubernetes.io/component: {{ . }}
{{- end }}
{{- end }}

{{/* (root, component) */}}
{{- define "accession.labels" -}}
{{- $ := first . -}}
{{ include "accession.selector" . }}
app.kubernetes.io/version: {{ $.Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ $.Release.Service }}
{{- /* Strimzi would copy this one to its pods, and restart them for every new chart. */}}
{{- if ne (last .) "kafka" }}
helm.sh/chart: {{ print $.Chart.Name "-" $.Chart.Version | replace "+" "_" }}
{{- end }}
{{- end }}

{{/* (root, component, optional name). Ends inside `labels`, so that more can follow. */}}
{{- define "accession.metadata" -}}
{{- $ := first . }}
{{- $component := slice . 0 2 -}}
metadata:
  name: {{ ternary (last .) (include "accession.name" $component) (eq (len .) 3) }}
  namespace: {{ $.Release.Namespace | quote }}
  labels: {{- include "accession.labels" $component | nindent 4 }}
{{- end }}

{{/* (root, component), as an item of a NetworkPolicy's peers. */}}
{{- define "accession.peer" -}}
- podSelector:
    matchLabels: {{- include "accession.selector" . | nindent 6 }}
{{- end }}

{{- define "accession.secretName" -}}
{{ .Values.existingSecret | default (include "accession.name" (list . "generated")) }}
{{- end }}

{{/* (secret, key), as the value of a variable. */}}
{{- define "accession.secret" -}}
{{ dict "secretKeyRef" (dict "name" (first .) "key" (last .)) | toJson }}
{{- end }}

{{/* (secret, key), as a mounted file whose path is the value of a variable. */}}
{{- define "accession.secretFile" -}}
{{ dict "secretFile" (dict "name" (first .) "key" (last .)) | toJson }}
{{- end }}
