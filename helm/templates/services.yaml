{{- range $name, $service := include "accession.services" . | fromJson }}
{{- $component := list $ $name }}
---
apiVersion: apps/v1
kind: Deployment
{{ include "accession.metadata" $component }}
spec:
  {{- if $.Values.restore.source }}
  replicas: 0
  {{- else if not $service.autoscaler }}
  replicas: {{ $service.replicas }}
  {{- end }}
  progressDeadlineSeconds: 900
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 1 }
  selector:
    matchLabels: {{- include "accession.selector" $component | nindent 6 }}
  template: {{- include "accession.pod" (list $ $service) | nindent 4 }}
---
apiVersion: v1
kind: Service
{{ include "accession.metadata" $component }}
spec:
  selector: {{- include "accession.selector" $component | nindent 4 }}
  ports:
    - { name: http, port: 8080, targetPort: http, appProtocol: http }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
{{ include "accession.metadata" $component }}
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {{- include "accession.selector" $component | nindent 6 }}
{{- end }}
