{{- $proxy := index .Subcharts "ingest-proxy" -}}
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ .Release.Name | quote }}
spec:
  selector:
    matchLabels:
      app.kubernetes.io/name: app
      app.kubernetes.io/instance: {{ .Release.Name | quote }}
  template:
    metadata:
      labels:
        app.kubernetes.io/name: app
        app.kubernetes.io/instance: {{ .Release.Name | quote }}
    spec:
      # The application's own 30 seconds, and then the proxy's.
      terminationGracePeriodSeconds: {{ add 30 (include "ingest-proxy.drainSeconds" $proxy) }}
      initContainers:
        {{- include "ingest-proxy.sidecar" $proxy | nindent 8 }}
      containers:
        - name: app
          image: {{ .Values.image | quote }}
          env:
            - name: ELASTICSEARCH_URL
              value: {{ include "ingest-proxy.sidecarUrl" $proxy }}
          securityContext:
            runAsNonRoot: true
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
            seccompProfile: {type: RuntimeDefault}
      volumes:
        {{- include "ingest-proxy.volumes" $proxy | nindent 8 }}
