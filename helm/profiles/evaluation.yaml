# For a bare cluster with a default storage class. Each store is one pod, with no TLS and no
# replica, so keep real data out of it.
postgres: { mode: evaluation }
kafka: { mode: evaluation, partitions: 3 }
s3: { mode: evaluation }
autoscaling: { mode: none }

defaults:
  replicas: 1
  resources: &small
    requests: { cpu: 100m, memory: 256Mi }
services:
  intake: { resources: *small }
  validation: { resources: *small }
  staging: { resources: *small }
  search: { resources: *small }
