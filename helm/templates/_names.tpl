{{- define "ingest-proxy.fullname" -}}
{{- $name := ternary .Release.Name (printf "%s-ingest-proxy" .Release.Name) (contains "ingest-proxy" .Release.Name) -}}
{{- .Values.fullnameOverride | default $name | trunc 63 | trimSuffix "-" -}}
{{- end }}

{{- define "ingest-proxy.selectorLabels" -}}
app.kubernetes.io/name: ingest-proxy
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "ingest-proxy.metadata" -}}
name: {{ include "ingest-proxy.fullname" . }}
namespace: {{ .Release.Namespace | quote }}
labels:
  {{- include "ingest-proxy.selectorLabels" . | nindent 2 }}
  app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
  app.kubernetes.io/managed-by: {{ .Release.Service }}
  helm.sh/chart: {{ printf "%s-%s" .Chart.Name .Chart.Version | replace "+" "_" }}
{{- end }}

{{- define "ingest-proxy.scheme" -}}
{{- if .Values.tls.secretName }}https{{ else }}http{{ end -}}
{{- end }}

{{/* The port of a URL, whether it names one or not. */}}
{{- define "ingest-proxy.portOf" -}}
{{- $url := urlParse . -}}
{{- regexFind ":[0-9]+$" $url.host | trimPrefix ":" | default (ternary "443" "80" (eq $url.scheme "https")) -}}
{{- end }}
