# shellcheck shell=bash
# For ./dev: the checks of the image's recipe, the compose file, the chart and the manifests. They need no Docker engine.

deployment_tests=IngestProxy.EndToEnd.Tests.Deployment

check_deployment() {
  [[ $(uname -s) == Linux ]] || die "these checks start the image's program and a Kubernetes API server, which need Linux"
  need_tool docker-compose docker-compose=5.5.1
  need_tool helm kubernetes-helm=4.2.0
  need_tool kube-apiserver kubernetes-server=1.34.3
  need_tool etcd etcd=3.4.16

  local project=tests/IngestProxy.EndToEnd.Tests
  start_engine "$(free_port)"
  build "$project"
  await_engine
  # shellcheck disable=SC2154 # set by start_engine
  ELASTICSEARCH_URL=$engine_url dotnet test --project "$project" --configuration Release --no-build \
    --explicit only --filter-namespace "$deployment_tests" "$@"
}
