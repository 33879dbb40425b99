# The distributed layout on one Docker engine:
#   deploy/make-env.sh
#   docker compose --file deploy/compose.yaml up --build --wait
# Add `--profile monitoring` before `up` for Prometheus and Grafana.
name: accession

x-confined: &confined
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']

x-service: &service
  <<: *confined
  build: { context: .., dockerfile: deploy/Dockerfile }
  read_only: true
  # On disk, since large workbooks and exports spill there.
  volumes: [/tmp]
  stop_grace_period: 30s
  healthcheck:
    test:
      - CMD
      - node
      - --eval
      - "fetch('http://127.0.0.1:8080/readyz').then(({ ok }) => process.exit(ok ? 0 : 1))"
    interval: 10s
    start_period: 10m

x-settings:
  - &all
    ACCESSION_METRICS_PORT: '9464'
    ACCESSION_AUTH_URL: http://auth:8080
    ACCESSION_STAGING_URL: http://staging:8080
    OTEL_EXPORTER_OTLP_ENDPOINT: ${OTEL_EXPORTER_OTLP_ENDPOINT:-}
  - &inner
    ACCESSION_SERVICE_SECRET: ${SERVICE_SECRET:?run deploy/make-env.sh}
  - &kafka
    ACCESSION_KAFKA_BROKERS: kafka:9092
  - &s3
    ACCESSION_S3_ENDPOINT: http://s3:7070
    ACCESSION_S3_REGION: us-east-1
    ACCESSION_S3_BUCKET: accession
    ACCESSION_S3_CREATE_BUCKET: 'true'
    ACCESSION_S3_ACCESS_KEY_ID: ${S3_ACCESS_KEY_ID:?}
    ACCESSION_S3_SECRET_ACCESS_KEY: ${S3_SECRET_ACCESS_KEY:?}

# The services wait for their stores and for each other, so nothing here orders their start.
services:
  gateway:
    <<: *service
    command: [dist/apps/gateway/src/main.js]
    ports: ['127.0.0.1:${ACCESSION_PORT:-8080}:8080']
    environment:
      <<: *all
      ACCESSION_INTAKE_URL: http://intake:8080
      ACCESSION_VALIDATION_URL: http://validation:8080
      ACCESSION_SEARCH_URL: http://search:8080
  auth:
    <<: *service
    command: [dist/apps/auth/src/main.js]
    environment:
      <<: [*all, *inner]
      ACCESSION_DATABASE_URL: postgres://auth:${AUTH_DATABASE_PASSWORD:?}@postgres:5432/auth
      ACCESSION_SIGNING_KEY_SECRET: ${SIGNING_KEY_SECRET:?}
      ACCESSION_ADMIN_CLIENT_ID: ${ADMIN_CLIENT_ID:?}
      ACCESSION_ADMIN_CLIENT_SECRET: ${ADMIN_CLIENT_SECRET:?}
  intake:
    <<: *service
    command: [dist/apps/intake/src/main.js]
    environment:
      <<: [*all, *inner, *kafka, *s3]
      ACCESSION_DATABASE_URL: postgres://intake:${INTAKE_DATABASE_PASSWORD:?}@postgres:5432/intake
  validation:
    <<: *service
    command: [dist/apps/validation/src/main.js]
    environment:
      <<: [*all, *inner, *kafka, *s3]
  staging:
    <<: *service
    command: [dist/apps/staging/src/main.js]
    environment:
      <<: [*all, *inner, *kafka, *s3]
      ACCESSION_DATABASE_URL: postgres://staging:${STAGING_DATABASE_PASSWORD:?}@postgres:5432/staging
  search:
    <<: *service
    command: [dist/apps/search/src/main.js]
    environment:
      <<: [*all, *inner, *kafka]
      ACCESSION_DATABASE_URL: postgres://search:${SEARCH_DATABASE_PASSWORD:?}@postgres:5432/search

  postgres:
    <<: *confined
    image: postgres:18
    user: postgres
    command: [postgres, -c, max_connections=300]
    shm_size: 256m
    environment:
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
      AUTH_DATABASE_PASSWORD: ${AUTH_DATABASE_PASSWORD:?}
      INTAKE_DATABASE_PASSWORD: ${INTAKE_DATABASE_PASSWORD:?}
      STAGING_DATABASE_PASSWORD: ${STAGING_DATABASE_PASSWORD:?}
      SEARCH_DATABASE_PASSWORD: ${SEARCH_DATABASE_PASSWORD:?}
    volumes:
      - postgres:/var/lib/postgresql
      - ../helm/files/create-databases.sh:/docker-entrypoint-initdb.d/create-databases.sh:ro
  kafka:
    <<: *confined
    image: apache/kafka:4.1.1
    environment:
      KAFKA_NODE_ID: '1'
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://127.0.0.1:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@127.0.0.1:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: 'false'
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: '1'
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: '0'
      # With no replica to fall back on, only a flush makes a message durable.
      KAFKA_LOG_FLUSH_INTERVAL_MESSAGES: '1'
    volumes: [kafka:/var/lib/kafka/data]
  s3:
    <<: *confined
    image: versity/versitygw:v1.8.0
    user: '1000:1000'
    # A new volume takes the mode of the folder that it covers, and anyone may write to this one.
    command: [--port, ':7070', --keep-alive, --quiet, posix, /var/tmp]
    volumes: [s3:/var/tmp]
    environment:
      ROOT_ACCESS_KEY_ID: ${S3_ACCESS_KEY_ID:?}
      ROOT_SECRET_ACCESS_KEY: ${S3_SECRET_ACCESS_KEY:?}

  prometheus:
    <<: *confined
    profiles: [monitoring]
    image: prom/prometheus:v3.5.0
    ports: ['127.0.0.1:9090:9090']
    volumes:
      - prometheus:/prometheus
      - ./prometheus.yaml:/etc/prometheus/prometheus.yml:ro
      - ../helm/files/alerts.yaml:/etc/prometheus/alerts.yaml:ro
  grafana:
    <<: *confined
    profiles: [monitoring]
    image: grafana/grafana:12.2.0
    ports: ['127.0.0.1:3000:3000']
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?}
    volumes:
      - ./grafana/datasources:/etc/grafana/provisioning/datasources:ro
      - ./grafana/dashboards:/etc/grafana/provisioning/dashboards:ro
      - ../helm/files/dashboard.json:/etc/grafana/dashboards/accession.json:ro

volumes: { postgres: {}, kafka: {}, s3: {}, prometheus: {} }
