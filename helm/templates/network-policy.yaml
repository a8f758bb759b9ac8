{{- if and .Values.deployment.enabled .Values.networkPolicy.enabled }}
{{- $policy := .Values.networkPolicy }}
{{- $ports := list }}
{{- range splitList "," .Values.upstream.urls }}
{{- $ports = include "ingest-proxy.portOf" (trim .) | atoi | append $ports }}
{{- end }}
{{- if .Values.upstream.cloudId }}
{{- $ports = list 443 9243 }}
{{- end }}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "ingest-proxy.metadata" . | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "ingest-proxy.selectorLabels" . | nindent 6 }}
  policyTypes: [Ingress, Egress]
  ingress:
    - ports:
        - port: {{ .Values.port }}
      {{- with $policy.clients }}
      from:
        {{- toYaml . | nindent 8 }}
      {{- end }}
  egress:
    - ports:
        {{- /* A policy sees the port of the pod behind a Service, which is 9200 even where the Service's is 443. */}}
        {{- range $policy.clusterPorts | default (append $ports 9200 | uniq) }}
        - port: {{ . }}
        {{- end }}
      {{- with $policy.cluster }}
      to:
        {{- toYaml . | nindent 8 }}
      {{- end }}
    # OpenShift's DNS pods listen on 5353.
    - ports:
        - {port: 53, protocol: UDP}
        - {port: 53, protocol: TCP}
        - {port: 5353, protocol: UDP}
        - {port: 5353, protocol: TCP}
      {{- with $policy.dns }}
      to:
        {{- toYaml . | nindent 8 }}
      {{- end }}
    {{- with index .Values.settings "Extraction:TikaUrl" }}
    - ports:
        - port: {{ include "ingest-proxy.portOf" . }}
    {{- end }}
    {{- if (.Values.upstream.aws | default dict).region }}
    # The pod gets its role from AWS's token service, or from the agent of EKS Pod Identity.
    - ports:
        - port: 443
    - ports:
        - port: 80
      to:
        - ipBlock: {cidr: 169.254.170.23/32}
    {{- end }}
    {{- with $policy.extraEgress }}
    {{- toYaml . | nindent 4 }}
    {{- end }}
{{- end }}
