{{- $gateway := list . "gateway" }}
{{- if .Values.ingress.enabled }}
{{- with .Values.ingress }}
---
apiVersion: networking.k8s.io/v1
kind: Ingress
{{ include "accession.metadata" $gateway }}
  {{- with .annotations }}
  annotations: {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  {{- with .className }}
  ingressClassName: {{ quote . }}
  {{- end }}
  {{- if .tlsSecret }}
  tls:
    - { hosts: [{{ quote .host }}], secretName: {{ quote .tlsSecret }} }
  {{- end }}
  rules:
    - host: {{ quote .host }}
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service: { name: {{ include "accession.name" $gateway }}, port: { name: http } }
{{- end }}
{{- end }}

{{- if .Values.httpRoute.enabled }}
{{- with .Values.httpRoute }}
---
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
{{ include "accession.metadata" $gateway }}
spec:
  parentRefs: {{- toYaml .parentRefs | nindent 4 }}
  {{- with .hostnames }}
  hostnames: {{- toYaml . | nindent 4 }}
  {{- end }}
  rules:
    - backendRefs: [{ name: {{ include "accession.name" $gateway }}, port: 8080 }]
      {{- with .timeout }}
      timeouts: { request: {{ . }} }
      {{- end }}
{{- end }}
{{- end }}
