{{/*
(root, store). One pod with a volume named `data`, and a ConfigMap as the volume `config`. The store
gives its name, port, user id, the `need` of its clients, `config` files and `container` fields.
*/}}
{{- define "accession.evaluationStore" -}}
{{- $ := first . }}
{{- $store := last . }}
{{- $values := (get $.Values $store.name).evaluation }}
{{- $component := list $ $store.name }}
{{- with $store.config }}
---
apiVersion: v1
kind: ConfigMap
{{ include "accession.metadata" $component }}
data: {{- toYaml . | nindent 2 }}
{{- end }}
---
apiVersion: apps/v1
kind: StatefulSet
{{ include "accession.metadata" $component }}
spec:
  serviceName: {{ include "accession.name" $component }}
  selector:
    matchLabels: {{- include "accession.selector" $component | nindent 6 }}
  template:
    metadata:
      labels: {{- include "accession.selector" $component | nindent 8 }}
      annotations: { checksum/config: {{ toJson $store.config | sha256sum | quote }} }
    spec:
      serviceAccountName: {{ include "accession.name" (list $ "workload") }}
      automountServiceAccountToken: false
      enableServiceLinks: false
      {{- with $.Values.image.pullSecrets }}
      imagePullSecrets: {{- toYaml . | nindent 8 }}
      {{- end }}
      securityContext:
        runAsNonRoot: true
        runAsUser: {{ $store.user }}
        runAsGroup: {{ $store.user }}
        fsGroup: {{ $store.user }}
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: {{ $store.name }}
          image: {{ quote $values.image }}
          ports: [{ name: {{ $store.name }}, containerPort: {{ $store.port }} }]
          readinessProbe: { tcpSocket: { port: {{ $store.port }} }, periodSeconds: 5 }
          resources: {{- toYaml $values.resources | nindent 12 }}
          {{- include "accession.containerSecurity" $ | nindent 10 }}
          {{- toYaml $store.container | nindent 10 }}
      volumes:
        - { name: tmp, emptyDir: {} }
        {{- if $store.config }}
        - { name: config, configMap: { name: {{ include "accession.name" $component }} } }
        {{- end }}
  volumeClaimTemplates:
    - metadata: { name: data }
      spec:
        accessModes: [ReadWriteOnce]
        resources: { requests: { storage: {{ $values.storage.size }} } }
        {{- with $values.storage.storageClass }}
        storageClassName: {{ quote . }}
        {{- end }}
---
apiVersion: v1
kind: Service
{{ include "accession.metadata" $component }}
spec:
  selector: {{- include "accession.selector" $component | nindent 4 }}
  ports: [{ name: {{ $store.name }}, port: {{ $store.port }} }]
{{- if $.Values.networkPolicy.enabled }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
{{ include "accession.metadata" $component }}
spec:
  podSelector:
    matchLabels: {{- include "accession.selector" $component | nindent 6 }}
  policyTypes: [Ingress]
  ingress:
    - ports: [{ port: {{ $store.port }} }]
      from: {{- include "accession.clients" (list $ $store.need "") | trim | nindent 8 }}
{{- end }}
{{- end }}
