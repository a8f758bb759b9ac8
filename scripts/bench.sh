# shellcheck shell=bash
# shellcheck disable=SC2154 # $engine_url is set by engine.sh, $cache by tools.sh and $client_bin by clients.sh
# For ./dev: the benchmark against Tika, other readers, nginx and direct indexing. Its figures depend on the machine, so CI does not run it.

nginx_version=1.31.1
peer_packages=(@firecrawl/anydoc@0.1.9 @firecrawl/pdf-inspector@1.25.2 @llamaindex/liteparse@2.14.7)
# Named after its contents, so that a new pin is installed.
peer_folder=peers-$(cksum <<<"${peer_packages[*]}" | cut -d ' ' -f 1)

install_peers() {
  install_clients
  PATH=$client_bin:$PATH
  install_once "$peer_folder" npm install --prefix "$cache/$peer_folder" --ignore-scripts --no-audit --no-fund --loglevel=error "${peer_packages[@]}"
}

# bench [OPTION...]
bench() {
  local caller=$OLDPWD root=$PWD given=" ${*/%=*/} " options=() option
  build tests/IngestProxy.Benchmarks
  for option in "$@"; do
    if [[ $option == --peers ]]; then
      install_peers
      options+=(--peer-modules "$cache/$peer_folder")
    else
      options+=("$option")
    fi
  done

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
    offer_tesseract
    [[ -z $engine_url ]] || await_engine
  fi

  # Paths in the options are the caller's.
  (cd "$caller" && exec "$root/artifacts/bin/IngestProxy.Benchmarks/release/IngestProxy.Benchmarks" "${options[@]}")
}
