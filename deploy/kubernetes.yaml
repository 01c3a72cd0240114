# Three silos on a PostgreSQL that you provide. First:
#   kubectl create secret generic twin --from-literal=Cluster__Postgres='Host=...;Database=twin;Username=twin;Password=...'
# Any other setting can go in the same secret. End TLS at your ingress.
apiVersion: apps/v1
kind: Deployment
metadata: { name: twin }
spec:
  replicas: 3
  strategy: { rollingUpdate: { maxSurge: 1, maxUnavailable: 0 } }
  selector: { matchLabels: { app: twin } }
  template:
    metadata: { labels: { app: twin } }
    spec:
      terminationGracePeriodSeconds: 60
      automountServiceAccountToken: false
      securityContext: { runAsNonRoot: true, fsGroup: 1654, seccompProfile: { type: RuntimeDefault } }
      containers:
        - name: twin
          image: twin:0.1.0
          envFrom: [{ secretRef: { name: twin } }]
          env:
            - { name: Cluster__Address, valueFrom: { fieldRef: { fieldPath: status.podIP } } }
          ports: [{ name: http, containerPort: 5080 }, { name: silo, containerPort: 11111 }]
          startupProbe: { httpGet: { path: /health/live, port: http }, periodSeconds: 5, failureThreshold: 120 }
          livenessProbe: { httpGet: { path: /health/live, port: http }, timeoutSeconds: 10, failureThreshold: 6 }
          readinessProbe: { httpGet: { path: /health/ready, port: http }, timeoutSeconds: 5 }
          resources: { requests: { cpu: "2", memory: 4Gi }, limits: { memory: 4Gi } }
          securityContext: { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: { drop: [ALL] } }
          volumeMounts: [{ name: data, mountPath: /data }, { name: tmp, mountPath: /tmp }]
      volumes: [{ name: data, emptyDir: {} }, { name: tmp, emptyDir: {} }]
---
# A hub connection is negotiated and then opened, and both must reach one silo.
apiVersion: v1
kind: Service
metadata: { name: twin }
spec:
  selector: { app: twin }
  sessionAffinity: ClientIP
  ports: [{ name: http, port: 80, targetPort: http }]
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: { name: twin }
spec:
  maxUnavailable: 1
  selector: { matchLabels: { app: twin } }
---
# Only silos have any use for each other's port.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: { name: twin }
spec:
  podSelector: { matchLabels: { app: twin } }
  ingress:
    - ports: [{ port: http }]
    - from: [{ podSelector: { matchLabels: { app: twin } } }]
      ports: [{ port: silo }]
