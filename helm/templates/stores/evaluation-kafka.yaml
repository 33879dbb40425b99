{{- define "accession.evaluation.kafka" -}}
name: kafka
port: 9092
user: 1000
need: kafka
config:
  server.properties: |
    node.id=1
    process.roles=broker,controller
    listeners=PLAINTEXT://:9092,CONTROLLER://127.0.0.1:9093
    advertised.listeners=PLAINTEXT://{{ (include "accession.env.kafka" (list . "") | fromYaml).ACCESSION_KAFKA_BROKERS }}
    controller.listener.names=CONTROLLER
    controller.quorum.voters=1@127.0.0.1:9093
    log.dirs=/var/lib/kafka/data/log
    auto.create.topics.enable=false
    offsets.topic.replication.factor=1
    offsets.topic.num.partitions=3
    group.initial.rebalance.delay.ms=0
    # With no replica to fall back on, only a flush makes a message durable.
    log.flush.interval.messages=1
container:
  {{- /* The image's own start script writes its configuration to the read-only root. */}}
  command:
    - sh
    - -ec
    - |
      /opt/kafka/bin/kafka-storage.sh format --ignore-formatted --config /config/server.properties --cluster-id accession-evaluation-A
      exec /opt/kafka/bin/kafka-server-start.sh /config/server.properties
  env:
    - { name: LOG_DIR, value: /tmp }
    - { name: KAFKA_HEAP_OPTS, value: -Xmx512m }
  volumeMounts:
    - { name: data, mountPath: /var/lib/kafka/data }
    - { name: config, mountPath: /config }
    - { name: tmp, mountPath: /tmp }
{{- end }}

{{- if eq .Values.kafka.mode "evaluation" }}
{{ include "accession.evaluationStore" (list . (include "accession.evaluation.kafka" . | fromYaml)) }}
{{- end }}
