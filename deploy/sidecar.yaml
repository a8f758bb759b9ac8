# An application with the proxy as a native sidecar (Kubernetes 1.29 or later). Change the three lines marked "yours".
apiVersion: apps/v1
kind: Deployment
metadata:
  name: app
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: app}
  template:
    metadata:
      labels: {app.kubernetes.io/name: app}
    spec:
      # The proxy is stopped after the application: 30 seconds for that, and 65 for requests still under way.
      terminationGracePeriodSeconds: 95
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      initContainers:
        - name: ingest-proxy
          image: ingest-proxy:0.1.0 # yours: where you pushed the image
          restartPolicy: Always
          env:
            - {name: INGESTPROXY_Urls, value: "http://127.0.0.1:9200"}
            - {name: INGESTPROXY_Upstream__Urls, value: "http://elasticsearch:9200"} # yours
            # Half of the spool's sizeLimit below, as the worker keeps a copy of the file that it reads.
            - {name: INGESTPROXY_Requests__MaxSpoolBytes, value: "2147483648"}
          # The kubelet cannot reach loopback, so the probes are commands. None asks for readiness: an outage of the
          # cluster would take the whole application out of its Service.
          startupProbe:
            exec: {command: [/app/ingest-proxy, health, --live]}
            periodSeconds: 2
            timeoutSeconds: 10
            failureThreshold: 30
          livenessProbe:
            exec: {command: [/app/ingest-proxy, health, --live]}
            periodSeconds: 20
            timeoutSeconds: 10
          # One worker. For each further one, add a CPU and 512Mi.
          resources:
            requests: {cpu: 250m, memory: 768Mi, ephemeral-storage: 4Gi}
            limits: {cpu: "1", memory: 768Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: ingest-proxy-spool, mountPath: /tmp}
      containers:
        - name: app
          image: registry.k8s.io/pause:3.10 # yours
          env:
            - {name: ELASTICSEARCH_URL, value: "http://127.0.0.1:9200"}
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
      volumes:
        - name: ingest-proxy-spool
          emptyDir: {sizeLimit: 4Gi}
