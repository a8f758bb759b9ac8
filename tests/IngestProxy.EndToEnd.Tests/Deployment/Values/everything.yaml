image:
  repository: registry.example:5000/search/ingest-proxy
  tag: "1"
  digest: sha256:0000000000000000000000000000000000000000000000000000000000000000
upstream:
  urls: https://search.example
  ca: {secretName: cluster}
  apiKey: {secretName: proxy-key}
port: 8443
tls: {secretName: proxy-tls}
workers: 3
resources: {limits: {cpu: 2, memory: 2.5Gi}}
shutdown: {delaySeconds: 90, timeoutSeconds: 3725}
settings: {"Requests:MaxBodyBytes": 1073741824, "Upstream:AdaptElasticClients": false, "Logging:LogLevel:Microsoft.AspNetCore": Error}
rules:
  - {pipeline: "*", maxIndexedChars: 1000000, ocr: false, elasticsearchFormatsOnly: true}
  - {pipeline: [scans-*, fax], ocr: true, ocrLanguages: [de, en], properties: [page_texts], allowedTypes: [application/pdf, image/*]}
extraEnv: [{name: TZ, value: UTC}]
securityContext: {runAsUser: 2000}
deployment:
  imagePullSecrets: [{name: registry}]
  serviceAccountName: default
  priorityClassName: system-cluster-critical
  podLabels: {team: search}
  podAnnotations: {example.org/note: "yes"}
  podSecurityContext: {fsGroup: 2000}
  nodeSelector: {kubernetes.io/arch: arm64}
  tolerations: [{key: batch, operator: Exists}]
  affinity:
    nodeAffinity:
      requiredDuringSchedulingIgnoredDuringExecution:
        nodeSelectorTerms: [{matchExpressions: [{key: disk, operator: Exists}]}]
  topologySpreadConstraints:
    - {topologyKey: topology.kubernetes.io/zone, maxSkew: 1, whenUnsatisfiable: DoNotSchedule, labelSelector: {matchLabels: {team: search}}}
service: {type: LoadBalancer, port: 443, annotations: {example.org/internal: "true"}}
autoscaling: {enabled: true}
disruptionBudget: {maxUnavailable: 25%}
networkPolicy:
  clients: [{podSelector: {matchLabels: {role: indexer}}}]
  cluster: [{ipBlock: {cidr: 192.0.2.0/24}}]
  clusterPorts: [9243]
  dns: [{namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: kube-system}}}]
  extraEgress: [{ports: [{port: 15012}]}]
