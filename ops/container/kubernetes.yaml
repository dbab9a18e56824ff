# Secondaries that serve whatever a catalog zone lists; conf/fleet-primary.yaml is the other end.
# Set the image and the primary's address, and store the primary's TSIG secret:
#   kubectl create secret generic zoneferry-keys --from-file=fleet=FILE
apiVersion: v1
kind: ConfigMap
metadata:
  name: zoneferry
data:
  zoneferry.yaml: |
    listen: ["0.0.0.0:5353"]
    admin: {listen: "0.0.0.0:8053"}
    state-dir: /var/lib/zoneferry
    log: {format: json}
    keys:
      fleet: {secret-file: /run/zoneferry-keys/fleet}
    defaults:
      max-refresh: 1m   # a NOTIFY sent to the Service reaches one pod, so the others must ask
    zones:
      - name: catalog.invalid
        primaries: {address: "203.0.113.1:53", key: fleet}
        catalog: consumer
---
apiVersion: v1
kind: Service
metadata:
  name: zoneferry
spec:
  type: LoadBalancer
  externalTrafficPolicy: Local   # keeps the client's address, which access lists need
  selector: {app: zoneferry}
  ports:
    - {name: dns-udp, port: 53, protocol: UDP, targetPort: dns-udp}
    - {name: dns-tcp, port: 53, protocol: TCP, targetPort: dns-tcp}
---
apiVersion: v1
kind: Service
metadata:
  name: zoneferry-pods
spec:
  clusterIP: None
  selector: {app: zoneferry}
  ports:
    - {name: admin, port: 8053, protocol: TCP, targetPort: admin}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: zoneferry
spec:
  serviceName: zoneferry-pods
  replicas: 3
  podManagementPolicy: Parallel
  selector:
    matchLabels: {app: zoneferry}
  template:
    metadata:
      labels: {app: zoneferry}
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10053
        runAsGroup: 10053
        fsGroup: 10053
        fsGroupChangePolicy: OnRootMismatch   # or each restart would open the admin token to the group
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: zoneferry
          image: registry.example.com/zoneferry:0.1.0
          env:
            - {name: JAVA_OPTS, value: "-XX:MaxRAMPercentage=60"}
          ports:
            - {name: dns-udp, containerPort: 5353, protocol: UDP}
            - {name: dns-tcp, containerPort: 5353, protocol: TCP}
            - {name: admin, containerPort: 8053, protocol: TCP}
          startupProbe:
            httpGet: {path: /healthz, port: admin}
            periodSeconds: 1
            failureThreshold: 120
          livenessProbe:
            httpGet: {path: /healthz, port: admin}
          readinessProbe:
            httpGet: {path: /readyz, port: admin}
            periodSeconds: 2
          resources:
            requests: {cpu: 250m, memory: 512Mi}
            limits: {memory: 512Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: config, mountPath: /etc/zoneferry, readOnly: true}
            - {name: keys, mountPath: /run/zoneferry-keys, readOnly: true}
            - {name: state, mountPath: /var/lib/zoneferry}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: config, configMap: {name: zoneferry}}
        - {name: keys, secret: {secretName: zoneferry-keys}}
        - {name: tmp, emptyDir: {}}
  volumeClaimTemplates:
    - metadata:
        name: state
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 2Gi}
