apiVersion: 1
providers:
  - name: ingest-proxy
    options:
      path: /etc/grafana/dashboards
