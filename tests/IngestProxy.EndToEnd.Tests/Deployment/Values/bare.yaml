upstream:
  urls: https://search.example:9243
  username: ingest$(TZ)
  password: {secretName: proxy-user}
workers: 1
shutdown: {delaySeconds: 0}
extraEnv: [{name: TZ, value: UTC}]
deployment: {replicas: 1}
disruptionBudget: {enabled: false}
networkPolicy: {enabled: false}
