apiVersion: apps/v1
kind: Deployment
metadata:
  name: alarm-service
spec:
  replicas: 2
  selector:
    matchLabels: {app.kubernetes.io/name: alarm-service}
  template:
    metadata:
      labels: {app.kubernetes.io/name: alarm-service, app.kubernetes.io/part-of: permeate}
    spec:
      # Otherwise a Service named kafka would add KAFKA_* variables, which are read as settings.
      enableServiceLinks: false
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: alarm-service}
      containers:
        - name: alarm-service
          image: permeate-alarm-service:0.1.0
          envFrom:
            - configMapRef: {name: permeate-settings}
            - secretRef: {name: permeate-kafka, optional: true}
            # The variables that the fleet file names, such as each secret_env, and QUARKUS_MAILER_*.
            - secretRef: {name: permeate-notifications, optional: true}
          env:
            - name: PERMEATE_INSTANCE
              valueFrom:
                fieldRef: {fieldPath: metadata.name}
            - name: PERMEATE_SECRETS_KEY
              valueFrom:
                secretKeyRef: {name: permeate, key: secrets-key, optional: true}
          ports:
            - {name: http, containerPort: 8080}
          startupProbe:
            httpGet: {path: /q/health/live, port: http}
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 90
          livenessProbe:
            httpGet: {path: /q/health/live, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /q/health/ready, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          # No limit on the processor: throttling would delay stops.
          resources:
            requests: {cpu: 200m, memory: 384Mi}
            limits: {memory: 768Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
            - {name: fleet, mountPath: /etc/permeate, readOnly: true}
      volumes:
        - {name: tmp, emptyDir: {sizeLimit: 128Mi}}
        - {name: fleet, configMap: {name: permeate-fleet}}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: alarm-service
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: alarm-service}
---
apiVersion: v1
kind: Service
metadata:
  name: alarm-service
spec:
  clusterIP: None
  selector: {app.kubernetes.io/name: alarm-service}
  ports:
    - {name: http, port: 8080, targetPort: http}
