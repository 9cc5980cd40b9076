# Nothing gets in or out but what another policy allows.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: permeate-closed
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/part-of: permeate}
  policyTypes: [Ingress, Egress]
---
# Names, and the other pods, whose own policies decide.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: permeate-inside
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/part-of: permeate}
  policyTypes: [Egress]
  egress:
    - ports: [{port: 53, protocol: UDP}, {port: 53, protocol: TCP}]
    - to:
        - podSelector:
            matchLabels: {app.kubernetes.io/part-of: permeate}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: api-gateway
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: api-gateway}
  policyTypes: [Ingress]
  ingress:
    - ports: [{port: 8080}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: history-writer
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: history-writer}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: api-gateway}
      ports: [{port: 8080}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: permeate-metrics
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/part-of: permeate}
  policyTypes: [Ingress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: {kubernetes.io/metadata.name: monitoring}
      ports: [{port: 8080}]
---
# Only the poller may reach PLCs. Add any other port that a unit uses: 102 for S7, 4840 for OPC UA, 44818 for EtherNet/IP.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: plc-poller-out
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: plc-poller}
  policyTypes: [Egress]
  egress:
    - ports: [{port: 502}]
---
# Webhooks and mail.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: alarm-service-out
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: alarm-service}
  policyTypes: [Egress]
  egress:
    - ports: [{port: 80}, {port: 443}, {port: 25}, {port: 465}, {port: 587}]
---
# OpenID Connect and LDAP.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: api-gateway-out
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: api-gateway}
  policyTypes: [Egress]
  egress:
    - ports: [{port: 443}, {port: 389}, {port: 636}]
