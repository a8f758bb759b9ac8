# shellcheck shell=bash
# shellcheck disable=SC2154 # $engine_url is set by engine.sh
# For ./dev: the checks of large files, growth and overload. Their figures depend on the machine, so CI runs only the
# short form of check-overload.

measured_program=${INGEST_PROXY_PROGRAM:-artifacts/bin/IngestProxy/release/ingest-proxy}

prepare_measuring() {
  [[ -e /proc/self/status ]] || die "the measurements are read from /proc, so they need Linux"
  has python3 || die "python3 is missing"
  start_engine "$(free_port)"
  [[ -n ${INGEST_PROXY_PROGRAM:-} ]] || build src/IngestProxy
  await_engine
}

check_limits() {
  prepare_measuring
  python3 scripts/limits.py "$measured_program" "$engine_url" "$@"
}

check_overload() {
  [[ " $* " == *" --help "* ]] || prepare_measuring
  PYTHONPATH=scripts python3 -m overload --program "$measured_program" --engine "$engine_url" "$@"
}
