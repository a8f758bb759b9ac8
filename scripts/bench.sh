# shellcheck shell=bash
# shellcheck disable=SC2154 # $engine_url is set by engine.sh
# For ./dev: the benchmark against Tika, nginx and direct indexing. Its figures depend on the machine, so CI does not run it.

nginx_version=1.31.1

# bench [OPTION...]
bench() {
  local caller=$OLDPWD root=$PWD given=" ${*/%=*/} " options=("$@")
  build tests/IngestProxy.Benchmarks

  if [[ $given != *' --write-documents '* && $given != *' --help '* && $given != *' -h '* ]]; then
    if [[ $given != *' --baseline '* && $given != *' --engine '* ]]; then
      # shellcheck disable=SC2034 # read by engine.sh
      engine_heap='-Xms4g -Xmx4g' # With less, a node that parses files itself refuses bulks.
      start_engine "$(free_port)"
      options+=(--engine "$engine_url")
    fi
    if [[ $given != *' --program '* ]]; then
      say "publishing the program"
      publish_program "$(program_property NETCoreSdkPortableRuntimeIdentifier)" artifacts/bench
      options+=(--program "$root/artifacts/bench/ingest-proxy")
    fi
    PATH=$PATH:/usr/sbin
    has nginx || ! conda_program >/dev/null || need_tool nginx "nginx=$nginx_version"
    [[ -z $engine_url ]] || await_engine
  fi

  # Paths in the options are the caller's.
  (cd "$caller" && exec "$root/artifacts/bin/IngestProxy.Benchmarks/release/IngestProxy.Benchmarks" "${options[@]}")
}
