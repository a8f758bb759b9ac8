# docker compose up --build --wait                     the proxy on 127.0.0.1:9200, with Elasticsearch behind it
# docker compose --profile kibana up --build --wait    and Kibana on 127.0.0.1:5601
# docker compose --profile monitoring up --build --wait    and Grafana on 127.0.0.1:3000, Prometheus on 127.0.0.1:9090
# TIKA_URL=http://tika:9998 docker compose --profile tika up --build --wait    with Tika for the files that the proxy cannot read
#
# The cluster asks for no password, so no port here may be published beyond loopback.
name: ingest-proxy

services:
  elasticsearch:
    image: docker.elastic.co/elasticsearch/elasticsearch:${ELASTICSEARCH_VERSION:-9.2.0}
    environment:
      discovery.type: single-node
      xpack.security.enabled: "false"
      ES_JAVA_OPTS: -Xms1g -Xmx1g
    volumes:
      - data:/usr/share/elasticsearch/data
    healthcheck:
      test: [CMD, curl, --fail, --silent, "http://127.0.0.1:9200/_cluster/health?wait_for_status=yellow&timeout=5s"]
      interval: 5s
      timeout: 10s
      start_period: 3m
    restart: unless-stopped

  proxy:
    build:
      context: .
      dockerfile: deploy/Dockerfile
      args:
        VARIANT: ${PROXY_VARIANT:-plain}
        OCR_LANGUAGES: ${OCR_LANGUAGES:-eng}
        NATIVE: ${PROXY_NATIVE:-true}
    environment:
      INGESTPROXY_Upstream__Urls: http://elasticsearch:9200
      INGESTPROXY_Extraction__TikaUrl: ${TIKA_URL:-}
    env_file:
      # The spool's limit is in a file, since proxy.env could not override a value under "environment".
      - path: deploy/compose.env
      # Any other setting, a line each, as in INGESTPROXY_Rules__0__Pipeline=files-*
      - path: proxy.env
        required: false
    ports:
      - 127.0.0.1:${PROXY_PORT:-9200}:9200
    depends_on:
      elasticsearch:
        condition: service_healthy
      tika:
        condition: service_started
        required: false
    # Two workers: 512 MiB for each, and 256 MiB for the proxy. A machine with one core gets one.
    mem_limit: 1280m
    # On disk, as a tmpfs would count against that limit.
    volumes:
      - spool:/tmp
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    # Requests under way get a minute to finish.
    stop_grace_period: 65s
    restart: unless-stopped

  kibana:
    profiles: [kibana]
    image: docker.elastic.co/kibana/kibana:${ELASTICSEARCH_VERSION:-9.2.0}
    environment:
      # Through the proxy, so that its processors work in the console.
      ELASTICSEARCH_HOSTS: http://proxy:9200
    ports:
      - 127.0.0.1:${KIBANA_PORT:-5601}:5601
    depends_on:
      proxy:
        condition: service_healthy
    healthcheck:
      test: [CMD, curl, --fail, --silent, --output, /dev/null, "http://127.0.0.1:5601/api/status"]
      interval: 10s
      timeout: 10s
      start_period: 5m
    restart: unless-stopped

  tika:
    profiles: [tika]
    image: apache/tika:${TIKA_VERSION:-3.2.3.0}
    mem_limit: 2g
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped

  prometheus:
    profiles: [monitoring]
    image: prom/prometheus:${PROMETHEUS_VERSION:-v3.5.0}
    volumes:
      - ./deploy/monitoring/prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ./deploy/monitoring/alerts.yml:/etc/prometheus/alerts.yml:ro
      - metrics:/prometheus
    ports:
      - 127.0.0.1:${PROMETHEUS_PORT:-9090}:9090
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped

  grafana:
    profiles: [monitoring]
    image: grafana/grafana:${GRAFANA_VERSION:-12.1.0}
    environment:
      # Anyone may look, and nobody can log in with the default password.
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_DISABLE_LOGIN_FORM: "true"
      GF_AUTH_BASIC_ENABLED: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/ingest-proxy.json
    volumes:
      - ./deploy/monitoring/grafana-datasource.yml:/etc/grafana/provisioning/datasources/ingest-proxy.yml:ro
      - ./deploy/monitoring/grafana-dashboards.yml:/etc/grafana/provisioning/dashboards/ingest-proxy.yml:ro
      - ./deploy/monitoring/dashboard.json:/etc/grafana/dashboards/ingest-proxy.json:ro
    ports:
      - 127.0.0.1:${GRAFANA_PORT:-3000}:3000
    depends_on: [prometheus]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped

volumes:
  data:
  metrics:
  spool:
