{{- if and .Values.deployment.enabled .Values.serviceMonitor.enabled }}
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  {{- include "ingest-proxy.metadata" . | nindent 2 }}
    {{- with .Values.serviceMonitor.labels }}
    {{- toYaml . | nindent 4 }}
    {{- end }}
spec:
  # The alert rules find the job by this name, whatever the release is called.
  jobLabel: app.kubernetes.io/name
  selector:
    matchLabels:
      {{- include "ingest-proxy.selectorLabels" . | nindent 6 }}
  endpoints:
    - port: {{ include "ingest-proxy.scheme" . }}
      scheme: {{ include "ingest-proxy.scheme" . }}
      path: /_proxy/metrics
      interval: {{ .Values.serviceMonitor.intervalSeconds }}s
      {{- with .Values.serviceMonitor.tlsConfig }}
      tlsConfig:
        {{- toYaml . | nindent 8 }}
      {{- end }}
{{- end }}
