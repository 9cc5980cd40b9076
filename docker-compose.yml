# Permeate on a fleet server. See docs/deployment.md.

x-logging: &logging
  driver: json-file
  options: {max-size: 10m, max-file: "4"}

x-container: &container
  restart: unless-stopped
  logging: *logging
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-service: &service
  <<: *container
  read_only: true
  # Compression libraries unpack native code here.
  tmpfs: ["/tmp:exec,mode=1777"]
  mem_limit: 768m
  # Time to release a pulse and to hand the units over.
  stop_grace_period: 30s
  depends_on:
    kafka: {condition: service_healthy}

x-settings: &settings
  PERMEATE_FLEET: /etc/permeate/fleet.yaml
  KAFKA_BOOTSTRAP_SERVERS: kafka:9092
  QUARKUS_HTTP_HOST: 0.0.0.0
  QUARKUS_HTTP_PORT: "8080"
  PERMEATE_DATA: /var/lib/permeate/revisions

# The folder, not the file: an editor replaces a file, and a mounted one would stay as it was.
x-fleet: &fleet ${FLEET_FOLDER:-./deploy/fleet}:/etc/permeate:ro

# Each service keeps the latest revision of the fleet here, in a file of its own. The poller's lies with its spool.
x-revisions: &revisions revisions:/var/lib/permeate/revisions

# For the variables that the fleet file names, under any names. A variable that 'environment' lists is never taken from here.
x-notification-secrets: &notification-secrets ${NOTIFICATION_SECRETS:-./deploy/compose/no-secrets.env}

x-ready: &ready
  test: [CMD, curl, -fsS, "http://127.0.0.1:8080/q/health/ready"]
  interval: 10s
  timeout: 5s
  retries: 3
  start_period: 2m

services:
  setup:
    <<: *container
    restart: "no"
    image: permeate-tools:0.1.0
    build: {context: ., target: tools}
    command: [permeate-setup]
    # 'permeate check' wants the fleet file's secrets. No command wants the access file's.
    env_file: *notification-secrets
    environment:
      WEBHOOK_SECRET:
    volumes:
      - *fleet
      - access:/var/lib/permeate/data
      - secrets:/var/lib/permeate/secrets
      - key:/var/lib/permeate/key
      - monitoring-secrets:/var/lib/permeate/monitoring

  kafka:
    <<: *container
    image: apache/kafka:4.1.2
    stop_grace_period: 1m
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://0.0.0.0:9092,CONTROLLER://localhost:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data/log
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_OFFSETS_TOPIC_NUM_PARTITIONS: "4"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
      # No second replica covers a power cut, so the log goes to disk every second.
      KAFKA_LOG_FLUSH_INTERVAL_MS: "1000"
      KAFKA_LOG_FLUSH_SCHEDULER_INTERVAL_MS: "1000"
    volumes:
      - kafka:/var/lib/kafka/data
    healthcheck:
      <<: *ready
      test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/9092"]

  postgres:
    <<: *container
    image: postgres:17
    user: postgres
    shm_size: 256m
    stop_grace_period: 1m
    environment:
      POSTGRES_DB: permeate
      POSTGRES_USER: permeate
      POSTGRES_PASSWORD: &database-password ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD, for example in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      <<: *ready
      test: [CMD, pg_isready, --host=127.0.0.1, --username=permeate]

  plc-poller:
    <<: *service
    image: permeate-plc-poller:0.1.0
    build: {context: ., args: {SERVICE: plc-poller}}
    environment:
      <<: *settings
      PERMEATE_DATA: /var/lib/permeate/poller
    volumes:
      - *fleet
      - poller:/var/lib/permeate/poller
    healthcheck: *ready
    # It releases open pulses and scans into its spool without waiting for Kafka.
    depends_on:
      kafka: {condition: service_started}

  dts-orchestrator:
    <<: *service
    image: permeate-dts-orchestrator:0.1.0
    build: {context: ., args: {SERVICE: dts-orchestrator}}
    environment: *settings
    volumes:
      - *fleet
      - *revisions
    healthcheck: *ready

  alarm-service:
    <<: *service
    image: permeate-alarm-service:0.1.0
    build: {context: ., args: {SERVICE: alarm-service}}
    env_file: *notification-secrets
    environment:
      <<: *settings
      # The engine keeps containers and volumes on one disk, unless it has been told otherwise.
      PERMEATE_DISK: /
      PERMEATE_SECRETS_KEY_FILE: /var/lib/permeate/key/secrets-key
      # Each is passed on from .env if it is set there.
      WEBHOOK_SECRET:
      QUARKUS_MAILER_FROM:
      QUARKUS_MAILER_HOST:
      QUARKUS_MAILER_PORT:
      QUARKUS_MAILER_USERNAME:
      QUARKUS_MAILER_PASSWORD:
      QUARKUS_MAILER_START_TLS:
      QUARKUS_MAILER_TLS:
      QUARKUS_MAILER_AUTH_METHODS:
    volumes:
      - *fleet
      - *revisions
      - key:/var/lib/permeate/key:ro
    healthcheck: *ready
    depends_on:
      setup: {condition: service_completed_successfully}
      kafka: {condition: service_healthy}

  history-writer:
    <<: *service
    image: permeate-history-writer:0.1.0
    build: {context: ., args: {SERVICE: history-writer}}
    environment:
      <<: *settings
      PERMEATE_DATABASE_URL: postgresql://postgres:5432/permeate
      PERMEATE_DATABASE_USER: permeate
      PERMEATE_DATABASE_PASSWORD: *database-password
      PERMEATE_DATABASE_READER_PASSWORD_FILE: /var/lib/permeate/secrets/reader-password
      PERMEATE_HISTORY_TOKEN_FILE: /var/lib/permeate/secrets/history-token
    volumes:
      - *fleet
      - *revisions
      - secrets:/var/lib/permeate/secrets:ro
    healthcheck: *ready
    depends_on:
      setup: {condition: service_completed_successfully}
      kafka: {condition: service_healthy}
      postgres: {condition: service_healthy}

  # It does not wait for history: control and alarms must work while PostgreSQL is down.
  api-gateway:
    <<: *service
    image: permeate-api-gateway:0.1.0
    build: {context: ., args: {SERVICE: api-gateway}}
    # For the variables that the access file names, but for LDAP_PASSWORD, which is passed on from .env.
    env_file: ${GATEWAY_SECRETS:-./deploy/compose/no-secrets.env}
    environment:
      <<: *settings
      LDAP_PASSWORD:
      PERMEATE_ACCESS: /var/lib/permeate/data/access.yaml
      PERMEATE_SECRETS_KEY_FILE: /var/lib/permeate/key/secrets-key
      PERMEATE_HISTORY_URL: http://history-writer:8080
      PERMEATE_HISTORY_TOKEN_FILE: /var/lib/permeate/secrets/history-token
    ports:
      - ${GATEWAY_ADDRESS:-127.0.0.1}:${GATEWAY_PORT:-5000}:8080
    volumes:
      - *fleet
      - *revisions
      - key:/var/lib/permeate/key:ro
      - access:/var/lib/permeate/data:ro
      - secrets:/var/lib/permeate/secrets:ro
    healthcheck: *ready
    depends_on:
      setup: {condition: service_completed_successfully}
      kafka: {condition: service_healthy}

  simulator:
    <<: *container
    profiles: [simulator]
    image: permeate-simulator:0.1.0
    build: {context: ., target: tools}
    command: [permeate, simulate, --units, "3", --host, 0.0.0.0, --port, "5020", --control-port, "8080"]
    healthcheck:
      <<: *ready
      test: [CMD, curl, -fsS, "http://127.0.0.1:8080/units"]

  prometheus:
    <<: *container
    profiles: [monitoring]
    image: prom/prometheus:v3.5.0
    volumes:
      - ./deploy/monitoring:/etc/prometheus:ro
      - monitoring-secrets:/var/lib/permeate/monitoring:ro
      - prometheus:/prometheus
    healthcheck:
      <<: *ready
      test: [CMD, wget, -q, --spider, "http://127.0.0.1:9090/-/ready"]
    depends_on:
      setup: {condition: service_completed_successfully}

  grafana:
    <<: *container
    profiles: [monitoring]
    image: grafana/grafana:12.1.0
    environment:
      GF_SECURITY_ADMIN_PASSWORD__FILE: /var/lib/permeate/monitoring/grafana-password
      GF_ANALYTICS_REPORTING_ENABLED: "false"
    volumes:
      - ./deploy/monitoring/grafana:/etc/grafana/provisioning:ro
      - monitoring-secrets:/var/lib/permeate/monitoring:ro
      - grafana:/var/lib/grafana
    healthcheck:
      <<: *ready
      test: [CMD, wget, -q, --spider, "http://127.0.0.1:3000/api/health"]
    depends_on:
      setup: {condition: service_completed_successfully}
      prometheus: {condition: service_started}

volumes:
  access:
  secrets:
  key:
  revisions:
  monitoring-secrets:
  kafka:
  postgres:
  poller:
  prometheus:
  grafana:
