{{/* The settings, as variables so that the health command sees them too. Takes what "ingest-proxy.container" takes. */}}
{{- define "ingest-proxy.env" -}}
{{- $values := .chart.Values -}}
{{- $upstream := $values.upstream -}}
{{- include "ingest-proxy.checkUpstream" $upstream -}}
{{- $own := dict
  "Urls" (include "ingest-proxy.sidecarUrl" .chart)
  "Upstream:Urls" (ternary "" $upstream.urls (not (empty $upstream.cloudId)))
  "Upstream:CloudId" ($upstream.cloudId | default "")
  "Upstream:CaFile" (and $upstream.ca.secretName "/etc/ingest-proxy/ca/ca")
  "Upstream:Fingerprint" $upstream.fingerprint
  "Upstream:ApiKeyFile" (and $upstream.apiKey.secretName "/etc/ingest-proxy/api-key/api-key")
  "Upstream:Username" $upstream.username
  "Upstream:PasswordFile" (and $upstream.password.secretName "/etc/ingest-proxy/password/password")
  "Extraction:Workers" $values.workers
  "Shutdown:Timeout" (include "ingest-proxy.time" $values.shutdown.timeoutSeconds) -}}
{{- if not .sidecar -}}
{{- $own = mergeOverwrite $own (dict
  "Urls" (printf "%s://*:%v" (include "ingest-proxy.scheme" .chart) $values.port)
  "Tls:CertificateFile" (and $values.tls.secretName "/etc/ingest-proxy/tls/tls.crt")
  "Tls:KeyFile" (and $values.tls.secretName "/etc/ingest-proxy/tls/tls.key")
  "Shutdown:Delay" (include "ingest-proxy.time" $values.shutdown.delaySeconds)) -}}
{{- end -}}

{{- with $upstream.aws }}{{ if .region -}}
{{- if and (not $.sidecar) (not .allowRemoteCallers) -}}
{{- fail "with upstream.aws.region, every caller acts as the pod's role: set upstream.aws.allowRemoteCallers, or use the sidecar" -}}
{{- end -}}
{{- $own = mergeOverwrite $own (dict
  "Upstream:Aws:Region" .region
  "Upstream:Aws:Service" .service
  "Upstream:Aws:AllowRemoteCallers" (not $.sidecar)) -}}
{{- end }}{{ end -}}

{{- range $index, $rule := $values.rules -}}
{{- range $key, $value := $rule -}}
{{- $_ := set $own (printf "Rules:%d:%s" $index (title $key)) (ternary (join "," $value) $value (kindIs "slice" $value)) -}}
{{- end -}}
{{- end -}}

{{- $reserved := concat (keys $own) (list "Upstream:ApiKey" "Upstream:Password") | join " " | lower | splitList " " -}}
{{- range $key, $value := $values.settings -}}
{{- if has (lower $key) $reserved -}}
{{- fail (printf "settings cannot hold %s: the chart has a value of its own for that" $key) -}}
{{- end -}}
{{- $_ := set $own $key $value -}}
{{- end -}}

{{- /* Half of the volume, as each worker keeps a copy of the file that it reads. A limit that the user gives wins. */ -}}
{{- $given := list -}}
{{- range keys $own }}{{ $given = append $given (print "INGESTPROXY_" .) }}{{ end -}}
{{- range $values.extraEnv }}{{ $given = append $given .name }}{{ end -}}
{{- $given = $given | join " " | replace "__" ":" | lower | splitList " " -}}
{{- if not (has "ingestproxy_requests:maxspoolbytes" $given) -}}
{{- $_ := set $own "Requests:MaxSpoolBytes" (div (include "ingest-proxy.bytes" $values.spool.sizeLimit) 2) -}}
{{- end -}}

{{- range $key, $value := $own -}}
{{- /* toString would write a large number with an exponent. Kubernetes reads $$ as $, and expands $(NAME). */ -}}
{{- with ternary $value (toJson $value) (kindIs "string" $value) }}
- name: INGESTPROXY_{{ replace ":" "__" $key }}
  value: {{ replace "$" "$$" . | quote }}
{{- end -}}
{{- end -}}
{{- with $values.extraEnv }}
{{ toYaml . }}
{{- end -}}
{{- end }}

{{- define "ingest-proxy.checkUpstream" -}}
{{- if and .apiKey.secretName .username -}}
{{- fail "set upstream.apiKey or upstream.username, not both" -}}
{{- else if ne (empty .username) (empty .password.secretName) -}}
{{- fail "upstream.username and upstream.password.secretName go together" -}}
{{- else if and (.aws | default dict).region (or .apiKey.secretName .username) -}}
{{- fail "with upstream.aws.region the signature is the proxy's credentials, so set no key and no user" -}}
{{- else if and .ca.secretName .fingerprint -}}
{{- fail "set upstream.ca or upstream.fingerprint, not both" -}}
{{- else if and (or .ca.secretName .fingerprint) (not .cloudId) (regexMatch "(^|,) *http://" .urls) -}}
{{- fail "upstream.ca and upstream.fingerprint need https:// in each of upstream.urls" -}}
{{- end -}}
{{- end }}

{{/* Seconds as hh:mm:ss. */}}
{{- define "ingest-proxy.time" -}}
{{- printf "%02d:%02d:%02d" (div . 3600) (mod (div . 60) 60) (mod . 60) -}}
{{- end }}

{{/* A size in Mi or Gi, in bytes. */}}
{{- define "ingest-proxy.bytes" -}}
{{- mulf (regexFind "^[0-9.]+" .) (ternary 1024 1 (hasSuffix "Gi" .)) 1024 1024 | int64 -}}
{{- end }}
