apiVersion: v2
name: app
description: An example of a chart that adds ingest-proxy to its own pod
version: 0.1.0
dependencies:
  - name: ingest-proxy
    version: 0.1.0
    repository: file://../../helm
