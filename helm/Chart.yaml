apiVersion: v2
name: ingest-proxy
description: Runs Elasticsearch's attachment and xml ingest processors outside the cluster, as a Deployment or a sidecar
type: application
version: 0.1.0
appVersion: 0.1.0
# Native sidecars are on by default from this version.
kubeVersion: ">=1.29.0-0"
keywords: [elasticsearch, opensearch, ingest, attachment]
