{{/* For a chart that depends on this one. Each template takes this chart's context: (index .Subcharts "ingest-proxy"). */}}

{{/*
An entry for initContainers. The kubelet cannot reach loopback, so the probes are commands. None asks for readiness: an
outage of the cluster would take the whole application out of its Service.
*/}}
{{- define "ingest-proxy.sidecar" -}}
- {{ include "ingest-proxy.container" (dict "chart" . "sidecar" true) | indent 2 | trim }}
  restartPolicy: Always
  startupProbe:
    exec:
      command: [/app/ingest-proxy, health, --live]
    periodSeconds: 2
    timeoutSeconds: 10
    failureThreshold: 30
  livenessProbe:
    exec:
      command: [/app/ingest-proxy, health, --live]
    periodSeconds: 20
    timeoutSeconds: 10
{{- end }}

{{/* The sidecar's entries for volumes. */}}
{{- define "ingest-proxy.volumes" -}}
{{- include "ingest-proxy.containerVolumes" (dict "chart" . "sidecar" true) -}}
{{- end }}

{{/* Where the pod's other containers find the sidecar. */}}
{{- define "ingest-proxy.sidecarUrl" -}}
http://127.0.0.1:{{ .Values.port }}
{{- end }}

{{/* How long the proxy needs to finish its requests and end. */}}
{{- define "ingest-proxy.drainSeconds" -}}
{{- add .Values.shutdown.timeoutSeconds 5 -}}
{{- end }}
