# For the compose profile "monitoring". The rules expect the job's name to hold "ingest-proxy".
global:
  scrape_interval: 15s
  evaluation_interval: 15s
rule_files:
  - alerts.yml
scrape_configs:
  - job_name: ingest-proxy
    metrics_path: /_proxy/metrics
    static_configs:
      - targets: ["proxy:9200"]
