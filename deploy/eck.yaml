# The sidecar, for a cluster that ECK runs under the name "quickstart" in the same namespace. Change that name, and the
# two lines marked "yours". The application speaks plain HTTP inside its pod; the proxy speaks TLS to the cluster.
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
            - {name: INGESTPROXY_Upstream__Urls, value: "https://quickstart-es-http:9200"}
            - {name: INGESTPROXY_Upstream__CaFile, value: /etc/ingest-proxy/ca/ca.crt}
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
            - {name: ingest-proxy-ca, mountPath: /etc/ingest-proxy/ca, readOnly: true}
      containers:
        - name: app
          image: registry.k8s.io/pause:3.10 # yours
          env:
            - {name: ELASTICSEARCH_URL, value: "http://127.0.0.1:9200"}
            # The proxy passes the application's credentials on. ECK makes this superuser; in production use a lesser one.
            - {name: ELASTICSEARCH_USERNAME, value: elastic}
            - name: ELASTICSEARCH_PASSWORD
              valueFrom:
                secretKeyRef: {name: quickstart-es-elastic-user, key: elastic}
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
      volumes:
        - name: ingest-proxy-spool
          emptyDir: {sizeLimit: 4Gi}
        - name: ingest-proxy-ca
          secret:
            secretName: quickstart-es-http-certs-public
            items: [{key: ca.crt, path: ca.crt}]
