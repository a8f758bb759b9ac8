# Stands for your application.
image: registry.k8s.io/pause:3.10

ingest-proxy:
  deployment:
    enabled: false
  workers: 1
  upstream:
    urls: http://elasticsearch:9200
