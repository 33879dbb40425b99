{{- define "accession.containerSecurity" -}}
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: { drop: [ALL] }
{{- end }}

{{/* (labels). An affinity that spreads such pods over nodes, and over zones where there are any. */}}
{{- define "accession.spread" -}}
podAntiAffinity:
  preferredDuringSchedulingIgnoredDuringExecution:
    {{- range $key := list "kubernetes.io/hostname" "topology.kubernetes.io/zone" }}
    - weight: 50
      podAffinityTerm: { topologyKey: {{ $key }}, labelSelector: { matchLabels: {{ toJson $ }} } }
    {{- end }}
{{- end }}

{{/* (root, workload). The pod template of a service or a job. */}}
{{- define "accession.pod" -}}
{{- $ := first . }}
{{- $workload := last . }}
{{- $labels := include "accession.selector" (list $ $workload.name) | fromYaml }}
{{- $image := $.Values.image }}
{{- $version := ternary (print ":" ($image.tag | default $.Chart.AppVersion)) (print "@" $image.digest) (empty $image.digest) }}
{{- $env := include "accession.env" . | fromYaml }}
{{- range $name, $value := $workload.env }}{{ $_ := set $env $name $value }}{{ end }}
{{- $files := dict -}}
metadata:
  labels: {{- merge dict $labels ($workload.podLabels | default dict) | toYaml | nindent 4 }}
  {{- with $workload.podAnnotations }}
  annotations: {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  serviceAccountName: {{ include "accession.name" (list $ (ternary "bucket-user" "workload" (hasKey $workload "s3"))) }}
  automountServiceAccountToken: false
  {{- /* A Service named accession-metrics, say, would set ACCESSION_METRICS_PORT. */}}
  enableServiceLinks: false
  securityContext: {{- toYaml $workload.podSecurityContext | nindent 4 }}
  {{- with $image.pullSecrets }}
  imagePullSecrets: {{- toYaml . | nindent 4 }}
  {{- end }}
  {{- range $key, $value := pick $workload "nodeSelector" "tolerations" "priorityClassName" }}
  {{- if $value }}{{ dict $key $value | toYaml | nindent 2 }}{{ end }}
  {{- end }}
  affinity: {{- mergeOverwrite (include "accession.spread" $labels | fromYaml) ($workload.affinity | default dict) | toYaml | nindent 4 }}
  {{- if $workload.service }}
  {{- /* 5 seconds to leave the endpoints, and 25 to finish or hand back work. */}}
  terminationGracePeriodSeconds: 35
  {{- else }}
  restartPolicy: Never
  {{- end }}
  {{- if eq $workload.name "restore" }}
  initContainers:
    - name: outwait-services
      image: {{ print $image.repository $version | quote }}
      imagePullPolicy: {{ $image.pullPolicy }}
      command: [sleep, "45"]
      resources: {{- toYaml $workload.resources | nindent 8 }}
      {{- include "accession.containerSecurity" $ | nindent 6 }}
  {{- end }}
  containers:
    - name: {{ $workload.name }}
      image: {{ print $image.repository $version | quote }}
      imagePullPolicy: {{ $image.pullPolicy }}
      command: {{ $workload.command | default (list "node" "--max-semi-space-size=32" (printf "dist/apps/%s/src/main.js" $workload.app)) | toJson }}
      {{- with $workload.args }}
      args: {{ toJson . }}
      {{- end }}
      env:
        {{- /* Secrets come first, so that the others can refer to them as $(NAME). */}}
        {{- range $name, $value := $env }}
        {{- if kindIs "map" $value }}
        - name: {{ $name }}
          {{- if $value.secretFile }}
          {{- $_ := set $files (lower $name) $value.secretFile }}
          value: /etc/accession/{{ lower $name }}
          {{- else }}
          valueFrom: {{ toJson $value }}
          {{- end }}
        {{- end }}
        {{- end }}
        {{- range $name, $value := $env }}
        {{- if not (or (kindIs "map" $value) (eq (toString $value) "")) }}
        - name: {{ $name }}
          {{- /* toString would write a large number with an exponent. */}}
          value: {{ ternary $value (toJson $value) (kindIs "string" $value) | quote }}
        {{- end }}
        {{- end }}
      {{- if $workload.service }}
      {{- include "accession.serving" $workload | nindent 6 }}
      {{- end }}
      resources: {{- toYaml $workload.resources | nindent 8 }}
      {{- include "accession.containerSecurity" $ | nindent 6 }}
      terminationMessagePolicy: FallbackToLogsOnError
      volumeMounts:
        - { name: tmp, mountPath: /tmp }
        {{- if $files }}
        - { name: secrets, mountPath: /etc/accession, readOnly: true }
        {{- end }}
        {{- if $workload.claim }}
        - { name: backups, mountPath: /backups }
        {{- end }}
  volumes:
    - { name: tmp, emptyDir: {} }
    {{- if $files }}
    - name: secrets
      projected:
        sources:
          {{- range $path, $file := $files }}
          - secret:
              name: {{ quote $file.name }}
              items: [{ key: {{ quote $file.key }}, path: {{ $path }} }]
          {{- end }}
    {{- end }}
    {{- with $workload.claim }}
    - { name: backups, persistentVolumeClaim: { claimName: {{ quote . }} } }
    {{- end }}
{{- end }}

{{/*
(service). /readyz also checks the stores, so it gates only the start: intake goes on accepting
while Kafka is down, and one service's outage must not take the gateway out.
*/}}
{{- define "accession.serving" -}}
ports:
  - { name: http, containerPort: 8080 }
  - { name: metrics, containerPort: 9464 }
startupProbe:
  httpGet: { path: {{ ternary "/healthz" "/readyz" (eq .name "gateway") }}, port: http }
  {{- /* A service waits up to 10 minutes for its stores, and then says what is missing. */}}
  periodSeconds: 3
  timeoutSeconds: 3
  failureThreshold: 220
readinessProbe:
  httpGet: { path: /healthz, port: http }
  periodSeconds: 10
  timeoutSeconds: 5
livenessProbe:
  httpGet: { path: /healthz, port: http }
  periodSeconds: 10
  timeoutSeconds: 5
  failureThreshold: 6
lifecycle:
  preStop: { sleep: { seconds: 5 } }
{{- end }}
