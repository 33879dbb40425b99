# Stores that are run elsewhere, and Secrets that exist already. Needs an ingress controller and
# the metrics server. Copy this file, and put in your own names and addresses.
existingSecret: accession-secrets

postgres:
  external: { existingSecret: accession-databases }

kafka:
  external:
    brokers: [kafka-1.example.org:9093, kafka-2.example.org:9093]
    caSecret: kafka-ca
    sasl: { mechanism: scram-sha-512, existingSecret: accession-kafka }

s3:
  external:
    endpoint: https://s3.example.org
    region: us-east-1
    bucket: accession
    prefix: objects
    existingSecret: accession-s3

backup: { target: s3://accession-backups/site }

ingress:
  enabled: true
  className: traefik
  host: accession.example.org
  tlsSecret: accession-tls
trustedProxies: [10.244.0.0/16]

monitoring: { otlpEndpoint: http://collector.monitoring:4318 }

networkPolicy:
  from:
    gateway:
      - namespaceSelector: { matchLabels: { kubernetes.io/metadata.name: traefik } }
  to:
    postgres: [{ to: [{ ipBlock: { cidr: 192.0.2.0/24 } }], ports: [{ port: 5432 }] }]
    kafka: [{ to: [{ ipBlock: { cidr: 198.51.100.0/24 } }], ports: [{ port: 9093 }] }]
    s3: [{ to: [{ ipBlock: { cidr: 203.0.113.0/24 } }], ports: [{ port: 443 }] }]
    otlp:
      - to: [{ namespaceSelector: { matchLabels: { kubernetes.io/metadata.name: monitoring } } }]
        ports: [{ port: 4318 }]
