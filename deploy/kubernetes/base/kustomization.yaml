# The five services. An overlay adds the fleet file, and says where Kafka and PostgreSQL are.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - plc-poller.yaml
  - dts-orchestrator.yaml
  - alarm-service.yaml
  - history-writer.yaml
  - api-gateway.yaml
  - network-policies.yaml
configMapGenerator:
  - name: permeate-settings
    literals:
      - PERMEATE_FLEET=/etc/permeate/fleet.yaml
      # For the latest revision of the fleet. It outlasts a restart of the container, and a new pod reads Kafka first.
      - PERMEATE_DATA=/tmp/revisions
      - KAFKA_BOOTSTRAP_SERVERS=kafka:9092
      - PERMEATE_DATABASE_URL=postgresql://postgres:5432/permeate
      - PERMEATE_DATABASE_USER=permeate
      - QUARKUS_HTTP_HOST=0.0.0.0
      - QUARKUS_HTTP_PORT=8080
