# shellcheck shell=bash
# shellcheck disable=SC2154 # $engine_url is set by engine.sh
# For ./dev: the benchmark of large files and of growth. Its figures depend on the machine, so CI does not run it.

check_limits() {
  [[ -e /proc/self/status ]] || die "the measurements are read from /proc, so they need Linux"
  has python3 || die "python3 is missing"
  start_engine "$(free_port)"
  build src/IngestProxy
  await_engine
  python3 scripts/limits.py artifacts/bin/IngestProxy/release/ingest-proxy "$engine_url" "$@"
}
