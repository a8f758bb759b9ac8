{{- if .Values.deployment.enabled }}
{{- $container := dict "chart" . "sidecar" false }}
{{- $scheme := include "ingest-proxy.scheme" . }}
{{- $deployment := .Values.deployment }}
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "ingest-proxy.metadata" . | nindent 2 }}
spec:
  {{- if not .Values.autoscaling.enabled }}
  replicas: {{ $deployment.replicas }}
  {{- end }}
  strategy:
    rollingUpdate:
      maxUnavailable: 0
  selector:
    matchLabels:
      {{- include "ingest-proxy.selectorLabels" . | nindent 6 }}
  template:
    metadata:
      labels:
        {{- merge (include "ingest-proxy.selectorLabels" . | fromYaml) ($deployment.podLabels | default dict) | toYaml | nindent 8 }}
      {{- with $deployment.podAnnotations }}
      annotations:
        {{- toYaml . | nindent 8 }}
      {{- end }}
    spec:
      terminationGracePeriodSeconds: {{ add .Values.shutdown.delaySeconds (include "ingest-proxy.drainSeconds" .) }}
      automountServiceAccountToken: false
      enableServiceLinks: false
      {{- if (.Values.serviceAccount | default dict).create }}
      {{- if $deployment.serviceAccountName }}
      {{- fail "set serviceAccount.create or deployment.serviceAccountName, not both" }}
      {{- end }}
      serviceAccountName: {{ include "ingest-proxy.fullname" . }}
      {{- end }}
      {{- range $field := list "imagePullSecrets" "serviceAccountName" "priorityClassName" "nodeSelector" "tolerations" "affinity" }}
      {{- with get $deployment $field }}
      {{- toYaml (dict $field .) | nindent 6 }}
      {{- end }}
      {{- end }}
      {{- with $deployment.podSecurityContext }}
      securityContext:
        {{- toYaml . | nindent 8 }}
      {{- end }}
      topologySpreadConstraints:
        {{- with $deployment.topologySpreadConstraints }}
        {{- toYaml . | nindent 8 }}
        {{- else }}
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              {{- include "ingest-proxy.selectorLabels" . | nindent 14 }}
        {{- end }}
      containers:
        - {{ include "ingest-proxy.container" $container | indent 10 | trim }}
          ports:
            - name: {{ $scheme }}
              containerPort: {{ .Values.port }}
          startupProbe:
            httpGet: {path: /_proxy/health/live, port: {{ $scheme }}, scheme: {{ upper $scheme }}}
            periodSeconds: 2
            timeoutSeconds: 5
            failureThreshold: 30
          livenessProbe:
            httpGet: {path: /_proxy/health/live, port: {{ $scheme }}, scheme: {{ upper $scheme }}}
            periodSeconds: 20
            timeoutSeconds: 10
          readinessProbe:
            httpGet: {path: /_proxy/health/ready, port: {{ $scheme }}, scheme: {{ upper $scheme }}}
            periodSeconds: 5
            timeoutSeconds: 5
      volumes:
        {{- include "ingest-proxy.containerVolumes" $container | nindent 8 }}
{{- end }}
