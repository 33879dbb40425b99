# Start from a file in profiles/. docs/kubernetes.md explains the choices.

fullnameOverride: ''

image:
  # Built from deploy/Dockerfile.
  repository: accession
  # Defaults to the chart's appVersion. A digest wins over the tag.
  tag: ''
  digest: ''
  pullPolicy: IfNotPresent
  pullSecrets: []

# A Secret with the keys service-secret, signing-key-secret, admin-client-id and
# admin-client-secret. Without one, the chart generates them once. Tools that only render the
# chart, such as Argo CD, cannot see what was generated before, so they need this.
existingSecret: ''

# For every pod of the image. An entry of `services`, or `jobs`, is merged over it.
defaults:
  # With an autoscaler, the least number of replicas.
  replicas: 2
  # Any setting of docs/configuration.md. A value is one of:
  #   ACCESSION_MINIMUM_DONORS: 10
  #   OTEL_EXPORTER_OTLP_HEADERS: { secretKeyRef: { name: traces, key: headers } }
  #   NODE_EXTRA_CA_CERTS: { secretFile: { name: our-ca, key: ca.crt } }   # mounted; gives its path
  env: {}
  resources:
    requests: { cpu: 250m, memory: 256Mi }
    limits: { memory: 1Gi }
  podSecurityContext:
    runAsNonRoot: true
    runAsUser: 1000
    runAsGroup: 1000
    fsGroup: 1000
    seccompProfile: { type: RuntimeDefault }
  podLabels: {}
  podAnnotations: {}
  nodeSelector: {}
  tolerations: []
  # Merged over a preference for spreading replicas across nodes and zones.
  affinity: {}
  priorityClassName: ''

services:
  gateway:
    maxReplicas: 6
  auth: {}
  intake:
    maxReplicas: 4
    resources:
      requests: { cpu: 500m, memory: 512Mi }
      limits: { memory: 2Gi }
  validation:
    maxReplicas: 12
    # Waiting chunks for each replica: about 250,000 records.
    lagThreshold: 50
    resources:
      requests: { cpu: 1, memory: 512Mi }
  staging:
    maxReplicas: 4
    # Waiting commits for each replica, which runs three at once in each lane.
    lagThreshold: 3
    resources:
      requests: { cpu: 500m, memory: 512Mi }
      limits: { memory: 2Gi }
  search:
    maxReplicas: 4
    resources:
      requests: { cpu: 500m, memory: 512Mi }
      limits: { memory: 2Gi }

# Migrations, backups, restores and `helm test`.
jobs: {}

autoscaling:
  # For services whose maxReplicas is above their replicas.
  #   hpa   on CPU
  #   keda  validation and staging on consumer lag, the others on CPU
  #   none
  mode: hpa
  cpuPercent: 80

# Addresses or ranges of the proxy in front of the gateway, whose X-Forwarded-For is believed.
trustedProxies: []

ingress:
  enabled: false
  className: ''
  host: ''
  tlsSecret: ''
  # The controller must stream bodies of up to 5 GiB, and wait 300 seconds for a reply.
  annotations: {}

httpRoute:
  enabled: false
  parentRefs: []
  hostnames: []
  timeout: 10m

postgres:
  # external, cnpg (CloudNativePG) or evaluation
  mode: external
  external:
    # A Secret with a URL under each of the keys auth, intake, staging and search.
    existingSecret: ''
  cnpg:
    # Merged into the spec of every Cluster, and then `overrides.SERVICE` into that service's.
    spec:
      instances: 3
      storage: { size: 10Gi }
      resources:
        requests: { cpu: 500m, memory: 1Gi }
        limits: { memory: 1Gi }
      postgresql:
        parameters: { shared_buffers: 256MB }
    overrides:
      staging:
        storage: { size: 100Gi }
        resources:
          requests: { cpu: 1, memory: 4Gi }
          limits: { memory: 4Gi }
        postgresql:
          parameters: { shared_buffers: 1GB, max_wal_size: 4GB }
      search:
        storage: { size: 50Gi }
    # Base backups and WAL archiving, through the Barman Cloud plugin.
    backups:
      enabled: true
      # Six fields: the first is seconds.
      schedule: 0 0 1 * * *
      retention: 30d
      # The `configuration` of the plugin's ObjectStore: destinationPath, credentials and so on.
      configuration:
        wal: { compression: gzip }
        data: { compression: gzip }
  evaluation:
    image: postgres:18
    storage: { size: 10Gi }
    resources:
      requests: { cpu: 250m, memory: 512Mi }
      limits: { memory: 2Gi }

kafka:
  # external, strimzi or evaluation
  mode: external
  # Of each topic. Workers beyond this number would have nothing to read.
  partitions: 12
  external:
    brokers: []
    tls: true
    # A Secret with ca.crt, if no public authority signed the brokers' certificates.
    caSecret: ''
    # A Secret with tls.crt and tls.key, for mutual TLS.
    clientCertSecret: ''
    sasl:
      # plain, scram-sha-256 or scram-sha-512
      mechanism: ''
      # A Secret with username and password.
      existingSecret: ''
    createTopics: true
  strimzi:
    # Merged into the spec of the KafkaNodePool, whose nodes are brokers and controllers.
    nodePool:
      replicas: 3
      storage: { type: persistent-claim, size: 10Gi }
      resources:
        requests: { cpu: 250m, memory: 2Gi }
        limits: { memory: 2Gi }
    # Merged into the spec of the Kafka.
    spec: {}
  evaluation:
    image: apache/kafka:4.1.1
    storage: { size: 2Gi }
    resources:
      requests: { cpu: 100m, memory: 768Mi }
      limits: { memory: 1Gi }

s3:
  # external or evaluation
  mode: external
  external:
    bucket: ''
    prefix: ''
    region: ''
    # Leave empty for AWS.
    endpoint: ''
    # A Secret with access-key-id and secret-access-key. Leave empty for workload identity.
    existingSecret: ''
    # For the service account that only the users of the bucket run as.
    serviceAccountAnnotations: {}
  evaluation:
    image: versity/versitygw:v1.8.0
    storage: { size: 10Gi }
    resources:
      requests: { cpu: 50m, memory: 64Mi }
      limits: { memory: 512Mi }

# A backup of the whole site: the four databases and the staged objects.
backup:
  # s3://bucket/prefix, or a folder under /backups. Empty for no backups.
  target: ''
  schedule: 0 2 * * *
  keep: 14
  # A PersistentVolumeClaim, mounted at /backups for backups and restores.
  existingClaim: ''

restore:
  # Naming a backup stops every service and restores it. Empty it again to start them.
  source: ''
  # Overwrite databases that hold tables.
  replace: false

monitoring:
  # For the Prometheus Operator.
  podMonitor: false
  alerts: false
  # Put on both, for Prometheus to select them by.
  labels: {}
  # A ConfigMap for Grafana's dashboard sidecar.
  dashboard: false
  # Where traces go, as OTLP over HTTP.
  otlpEndpoint: ''

networkPolicy:
  enabled: true
  # Who may connect from outside the release. Each is a list of NetworkPolicy peers.
  from:
    gateway: []
    prometheus:
      - namespaceSelector: { matchLabels: { kubernetes.io/metadata.name: monitoring } }
    keda:
      - namespaceSelector: { matchLabels: { kubernetes.io/metadata.name: keda } }
    cnpg:
      - namespaceSelector: { matchLabels: { kubernetes.io/metadata.name: cnpg-system } }
  # Where things outside the release are. Each is a list of NetworkPolicy egress rules, and is given
  # only to the pods that need it.
  to:
    postgres: []
    kafka: []
    s3: []
    otlp: []
    dns:
      - to: [{ namespaceSelector: { matchLabels: { kubernetes.io/metadata.name: kube-system } } }]
        ports: [{ port: 53, protocol: UDP }, { port: 53, protocol: TCP }]
    # For the pods of CloudNativePG and Strimzi: the Kubernetes API, and Barman's bucket.
    operators:
      - ports: [{ port: 443 }, { port: 6443 }]
