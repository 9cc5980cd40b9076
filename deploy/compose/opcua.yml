# Laid over docker-compose.yml, this has the gateway serve OPC UA on port 4840. See docs/opcua.md.
services:
  api-gateway:
    environment:
      PERMEATE_OPCUA_PORT: "4840"
      PERMEATE_OPCUA_NAMES: ${OPCUA_NAMES:-127.0.0.1,localhost}
      PERMEATE_OPCUA_FOLDER: /var/lib/permeate/opcua
    ports:
      - ${OPCUA_ADDRESS:-127.0.0.1}:4840:4840
    volumes:
      - opcua:/var/lib/permeate/opcua

  # For 'permeate opcua'.
  setup:
    environment:
      PERMEATE_OPCUA_FOLDER: /var/lib/permeate/opcua
    volumes:
      - opcua:/var/lib/permeate/opcua

volumes:
  opcua:
