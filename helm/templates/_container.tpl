{{/* What the Deployment's container and the sidecar share. Takes "chart" (this chart's context) and "sidecar" (true or false). */}}
{{- define "ingest-proxy.container" -}}
{{- $values := .chart.Values -}}
{{- $image := $values.image -}}
name: ingest-proxy
image: "{{ $image.repository }}:{{ $image.tag | default .chart.Chart.AppVersion }}{{ with $image.digest }}@{{ . }}{{ end }}"
imagePullPolicy: {{ $image.pullPolicy }}
env:
  {{- include "ingest-proxy.env" . | trim | nindent 2 }}
resources:
  {{- include "ingest-proxy.resources" $values | nindent 2 }}
securityContext:
  {{- toYaml $values.securityContext | nindent 2 }}
volumeMounts:
  - name: ingest-proxy-spool
    mountPath: /tmp
  {{- /* Whole folders, as a subPath would never see a renewed secret. */}}
  {{- range $name, $_ := include "ingest-proxy.secrets" . | fromYaml }}
  - name: ingest-proxy-{{ $name }}
    mountPath: /etc/ingest-proxy/{{ $name }}
    readOnly: true
  {{- end }}
{{- end }}

{{- define "ingest-proxy.containerVolumes" -}}
- name: ingest-proxy-spool
  emptyDir:
    sizeLimit: {{ .chart.Values.spool.sizeLimit }}
{{- range $name, $secret := include "ingest-proxy.secrets" . | fromYaml }}
- name: ingest-proxy-{{ $name }}
  secret:
    {{- toYaml $secret | nindent 4 }}
{{- end }}
{{- end }}

{{/* The secret volumes in use, by name. Each shows only the keys that the proxy reads: a CA's secret may hold its private key too. */}}
{{- define "ingest-proxy.secrets" -}}
{{- $upstream := .chart.Values.upstream -}}
{{- range $name, $secret := dict "ca" $upstream.ca "api-key" $upstream.apiKey "password" $upstream.password }}
{{- if $secret.secretName }}
{{ $name }}:
  secretName: {{ $secret.secretName | quote }}
  items: [{key: {{ $secret.key | quote }}, path: {{ $name }}}]
{{- end }}
{{- end }}
{{- if and .chart.Values.tls.secretName (not .sidecar) }}
tls:
  secretName: {{ .chart.Values.tls.secretName | quote }}
  items: [{key: tls.crt, path: tls.crt}, {key: tls.key, path: tls.key}]
{{- end }}
{{- end }}

{{- define "ingest-proxy.resources" -}}
{{- $needed := add 256 (mul 512 .workers) -}}
{{- $given := deepCopy (.resources | default dict) -}}
{{- $limits := merge ($given.limits | default dict) (dict "memory" (printf "%dMi" $needed)) -}}
{{- $mebibytes := div (include "ingest-proxy.bytes" $limits.memory) (mul 1024 1024) -}}
{{- if lt $mebibytes $needed -}}
{{- fail (printf "resources.limits.memory is %s, but workers: %v needs %dMi" $limits.memory .workers $needed) -}}
{{- end -}}
{{- $fitting := dict "cpu" ($limits.cpu | default .workers) "memory" $limits.memory "ephemeral-storage" .spool.sizeLimit -}}
{{- toYaml (dict "limits" $limits "requests" (merge ($given.requests | default dict) $fitting)) -}}
{{- end }}
