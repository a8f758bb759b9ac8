{{- if and .Values.deployment.enabled (.Values.serviceAccount | default dict).create }}
apiVersion: v1
kind: ServiceAccount
metadata:
  {{- include "ingest-proxy.metadata" . | nindent 2 }}
  {{- with .Values.serviceAccount.annotations }}
  annotations:
    {{- toYaml . | nindent 4 }}
  {{- end }}
# The proxy never calls Kubernetes. A cloud's token for the pod's role is mounted apart from this one.
automountServiceAccountToken: false
{{- end }}
