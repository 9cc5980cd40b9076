# The production overlay, with its two gateways as a hot pair of OPC UA servers. See docs/opcua.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: permeate
resources:
  - ../production
  - opcua.yaml
patches:
  # Clients trust each gateway's own certificate, so each needs a name and a disk that outlive its pod.
  - target: {kind: Deployment, name: api-gateway}
    options: {allowKindChange: true}
    patch: |
      - {op: replace, path: /kind, value: StatefulSet}
      - {op: add, path: /spec/serviceName, value: api-gateway}
      - {op: add, path: /spec/podManagementPolicy, value: Parallel}
      - op: add
        path: /spec/volumeClaimTemplates
        value:
          - metadata: {name: opcua}
            spec:
              accessModes: [ReadWriteOnce]
              resources: {requests: {storage: 100Mi}}
      - {op: add, path: /spec/template/spec/containers/0/volumeMounts/-, value: {name: opcua, mountPath: /var/lib/permeate/opcua}}
      - {op: add, path: /spec/template/spec/containers/0/ports/-, value: {name: opcua, containerPort: 4840}}
      - {op: add, path: /spec/template/spec/containers/0/env/-, value: {name: PERMEATE_OPCUA_PORT, value: "4840"}}
      - {op: add, path: /spec/template/spec/containers/0/env/-, value: {name: PERMEATE_OPCUA_FOLDER, value: /var/lib/permeate/opcua}}
      - op: add
        path: /spec/template/spec/containers/0/env/-
        value: {name: PERMEATE_OPCUA_NAMES, value: "$(PERMEATE_INSTANCE).fleet.example,$(PERMEATE_INSTANCE).permeate"}
