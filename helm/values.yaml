# The values down to "deployment" shape the proxy's container, in the Deployment and in the sidecar alike.

image:
  # No image is published. Build deploy/Dockerfile, push it to your registry, and name it here.
  repository: ingest-proxy
  # Empty: the chart's appVersion.
  tag: ""
  # sha256:…, to pin the image.
  digest: ""
  pullPolicy: IfNotPresent

# The cluster. Secrets must exist in the release's namespace: the chart makes none.
upstream:
  # One URL, or those of several nodes of one cluster with commas between them.
  urls: http://elasticsearch:9200
  # In place of urls: the Cloud ID of a deployment in Elastic Cloud.
  cloudId: ""
  # For Amazon OpenSearch: with a region, the proxy signs every request as the pod's role. See serviceAccount below.
  aws:
    region: ""
    # es for a domain, aoss for a serverless collection.
    service: es
    # Whoever can reach the Deployment then acts as that role. True says that this is meant; set networkPolicy.clients too.
    allowRemoteCallers: false
  # For a certificate that no public authority signed: its CA in PEM, or a SHA-256 fingerprint.
  ca:
    secretName: ""
    key: ca.crt
  fingerprint: ""
  # For the proxy's own look-ups: an encoded API key, or a user and a password. With neither, it uses each caller's.
  apiKey:
    secretName: ""
    key: api-key
  username: ""
  password:
    secretName: ""
    key: password

# Where the proxy listens in its pod.
port: 9200

# A secret of type kubernetes.io/tls, to serve HTTPS in place of HTTP. A sidecar, which listens on loopback, ignores it.
tls:
  secretName: ""

# How many files a pod reads at once.
workers: 2
# Laid over what the workers need: a request of one CPU for each, and 256Mi plus 512Mi for each as both request and limit.
resources: {}

# Large bodies wait on the node's disk. A pod that exceeds this is evicted, so Requests:MaxSpoolBytes is set to
# half of it, unless "settings" or "extraEnv" gives that.
spool:
  sizeLimit: 4Gi

shutdown:
  # How long a stopping pod still takes requests, while the Service forgets it. A sidecar does not wait.
  delaySeconds: 5
  # How long requests under way then get.
  timeoutSeconds: 60

# Rules for the attachment steps of pipelines, as in {pipeline: "files-*", maxIndexedChars: 1000000}. A rule may also have
# ocr, ocrLanguages, properties, charset, allowedTypes, forbiddenTypes, skipEmbeddedNames and elasticsearchFormatsOnly.
# docs/rules.md explains them.
rules: []

# Any other setting, as in {"Extraction:Timeout": "00:05:00"}.
settings: {}
# Further variables, in Kubernetes' own form.
extraEnv: []

# The image's user is 1654, but any other id except 0 will do.
securityContext:
  runAsNonRoot: true
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities:
    drop: [ALL]
  seccompProfile:
    type: RuntimeDefault

deployment:
  # False: the chart makes no objects, and only lends its sidecar template to a chart that depends on it.
  enabled: true
  # Ignored with autoscaling.
  replicas: 2
  imagePullSecrets: []
  serviceAccountName: ""
  priorityClassName: ""
  podLabels: {}
  podAnnotations: {}
  podSecurityContext: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}
  # Empty: spread over nodes where possible.
  topologySpreadConstraints: []

# A service account for the Deployment, with the name of every other object. For one that exists, set deployment.serviceAccountName.
serviceAccount:
  create: false
  # As in {eks.amazonaws.com/role-arn: "arn:aws:iam::123456789012:role/files"}.
  annotations: {}

# The name of every object. Empty: the release's name, followed by "-ingest-proxy" unless it holds that already.
fullnameOverride: ""

service:
  type: ClusterIP
  port: 9200
  annotations: {}

# Needs the metrics server.
autoscaling:
  enabled: false
  minReplicas: 2
  maxReplicas: 10
  # Of the CPU request.
  targetCpuPercent: 70

disruptionBudget:
  enabled: true
  maxUnavailable: 1

# Needs the Prometheus Operator. If networkPolicy.clients is set, Prometheus must be among them.
serviceMonitor:
  enabled: false
  # Those by which your Prometheus selects its monitors.
  labels: {}
  intervalSeconds: 30
  # With tls.secretName: how Prometheus verifies the proxy, in the Operator's own form.
  tlsConfig: {}

networkPolicy:
  enabled: true
  # Who may call the proxy, as NetworkPolicy peers. Empty: anyone.
  clients: []
  # Where the cluster is, as peers. Empty: anywhere.
  cluster: []
  # The ports of the cluster's pods, which may differ from its Service's. Empty: 9200 and the ports in upstream.urls.
  clusterPorts: []
  # Where DNS is, as peers. Empty: anywhere.
  dns: []
  # Further egress rules, as for a service mesh.
  extraEgress: []
