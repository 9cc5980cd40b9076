# One Service for each gateway, since a client chooses between them. To reach them from outside, set their type.
apiVersion: v1
kind: Service
metadata:
  name: api-gateway-0
spec:
  selector: {statefulset.kubernetes.io/pod-name: api-gateway-0}
  # A client must be able to read the ServiceLevel of a gateway that is not ready.
  publishNotReadyAddresses: true
  ports:
    - {name: opcua, port: 4840, targetPort: opcua}
---
apiVersion: v1
kind: Service
metadata:
  name: api-gateway-1
spec:
  selector: {statefulset.kubernetes.io/pod-name: api-gateway-1}
  publishNotReadyAddresses: true
  ports:
    - {name: opcua, port: 4840, targetPort: opcua}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: api-gateway-opcua
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: api-gateway}
  policyTypes: [Ingress]
  ingress:
    - ports: [{port: 4840}]
