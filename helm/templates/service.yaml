{{- if .Values.deployment.enabled }}
apiVersion: v1
kind: Service
metadata:
  {{- include "ingest-proxy.metadata" . | nindent 2 }}
  {{- with .Values.service.annotations }}
  annotations:
    {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  type: {{ .Values.service.type }}
  selector:
    {{- include "ingest-proxy.selectorLabels" . | nindent 4 }}
  ports:
    - name: {{ include "ingest-proxy.scheme" . }}
      port: {{ .Values.service.port }}
      targetPort: {{ include "ingest-proxy.scheme" . }}
{{- end }}
