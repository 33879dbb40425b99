# Needs CloudNativePG with its Barman Cloud plugin, Strimzi, KEDA, a Gateway and the Prometheus
# Operator. Copy this file, and put in your own names and addresses.
postgres:
  mode: cnpg
  cnpg:
    backups:
      configuration:
        destinationPath: s3://example-backups/postgres
        s3Credentials:
          accessKeyId: { name: postgres-backups, key: access-key-id }
          secretAccessKey: { name: postgres-backups, key: secret-access-key }

kafka: { mode: strimzi }

s3:
  external:
    bucket: example-accession
    region: eu-west-2
    serviceAccountAnnotations:
      eks.amazonaws.com/role-arn: arn:aws:iam::111122223333:role/accession

backup: { target: s3://example-backups/site }

autoscaling: { mode: keda }

httpRoute:
  enabled: true
  parentRefs: [{ name: public, namespace: gateways, sectionName: https }]
  hostnames: [accession.example.org]
trustedProxies: [10.244.0.0/16]

monitoring: { podMonitor: true, alerts: true, dashboard: true }

networkPolicy:
  from:
    gateway:
      - namespaceSelector: { matchLabels: { kubernetes.io/metadata.name: gateways } }
  to:
    s3: [{ ports: [{ port: 443 }] }]
