# What to do about each alert is in docs/telemetry.md.
groups:
  - name: ingest-proxy
    rules:
      - alert: IngestProxyDown
        expr: >-
          up{job=~".*ingest-proxy.*"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} does not answer."
      - alert: IngestProxyClusterFailing
        expr: >-
          sum by (job) (rate(ingest_proxy_upstream_duration_seconds_count{status=~"error|5xx"}[5m]))
          / sum by (job) (rate(ingest_proxy_upstream_duration_seconds_count[5m])) > 0.05
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "Over 5% of calls to the cluster fail."
      - alert: IngestProxyClusterSlow
        expr: >-
          histogram_quantile(0.95, sum by (job, le) (rate(ingest_proxy_upstream_duration_seconds_bucket[5m]))) > 10
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "The cluster takes over 10 s for one call in twenty."
      - alert: IngestProxyRefusingWrites
        expr: >-
          sum by (job) (rate(ingest_proxy_documents_total{outcome="unavailable"}[5m])) > 0
          or sum by (job) (rate(ingest_proxy_requests_total{status="429"}[5m])) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Senders are told to come back later."
      - alert: IngestProxyQueueLong
        expr: >-
          avg_over_time(ingest_proxy_queue_depth[5m]) > 2 * ingest_proxy_workers
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Files queue up at {{ $labels.instance }}."
      - alert: IngestProxySpoolFilling
        expr: >-
          ingest_proxy_spool_used_bytes / ingest_proxy_spool_limit_bytes > 0.8
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The spool of {{ $labels.instance }} is over 80% full."
      - alert: IngestProxyMemoryShort
        expr: >-
          avg_over_time(ingest_proxy_memory_waiting[5m]) > 0.5
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Requests keep waiting for memory at {{ $labels.instance }}."
      - alert: IngestProxyWorkersLost
        expr: >-
          increase(ingest_proxy_worker_restarts_total{reason="lost"}[15m]) > 5
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} keeps losing workers."
      - alert: IngestProxyDocumentsFailing
        expr: >-
          sum by (job, pipeline) (rate(ingest_proxy_documents_total{outcome="failed"}[15m]))
          / sum by (job, pipeline) (rate(ingest_proxy_documents_total[15m])) > 0.05
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "Over 5% of the documents of pipeline {{ $labels.pipeline }} fail."
      - alert: IngestProxyFilesUnread
        expr: >-
          sum by (job) (rate(ingest_proxy_extraction_duration_seconds_count{outcome=~"locked|unreadable|limit_exceeded|not_installed"}[15m]))
          / sum by (job) (rate(ingest_proxy_extraction_duration_seconds_count[15m])) > 0.05
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "Over 5% of files cannot be read."
