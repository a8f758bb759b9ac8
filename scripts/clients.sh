# shellcheck shell=bash
# shellcheck disable=SC2154 # $cache is set by tools.sh
# For ./dev: the official Python and JavaScript clients, and the checks of the programs that drive them in the tests.

client_programs=tests/IngestProxy.EndToEnd.Tests/Clients
client_packages=(python=3.13 elasticsearch=9.3.0 elastic-transport=9.2.1 mypy=1.20.0 ruff=0.16.9 nodejs=24.16.0)
# Named after its contents, so that a new pin is installed.
client_environment=clients-$(cksum <<<"${client_packages[*]}" | cut -d ' ' -f 1)
client_bin=$cache/$client_environment/bin

install_clients() {
  conda_program >/dev/null || die "the clients are installed with micromamba, mamba or conda, and none is here"
  conda_install "$client_environment" "${client_packages[@]}"
  # npm writes its own copy of the lock file last.
  [[ $client_programs/node_modules/.package-lock.json -nt $client_programs/package-lock.json ]] \
    || PATH=$client_bin:$PATH npm ci --prefix "$client_programs" --ignore-scripts --no-audit --no-fund --loglevel=error >&2
}

# Tells the tests where Python and Node are. Without that they are skipped, unless INGEST_PROXY_REQUIRE_CLIENTS is set.
offer_clients() {
  # As a job, because a function that is called in a condition goes on after a failure.
  install_clients &
  if wait $!; then
    export INGEST_PROXY_CLIENTS=$client_bin
  else
    [[ -z ${INGEST_PROXY_REQUIRE_CLIENTS:-} ]] || die "the Python and JavaScript clients could not be installed"
    say "the Python and JavaScript clients could not be installed, so their tests are skipped"
  fi
}

lint_clients() {
  install_clients
  local python=("$client_programs"/*.py scripts/*.py scripts/overload)
  "$client_bin/ruff" format --quiet --diff --no-cache --line-length 120 "${python[@]}"
  "$client_bin/ruff" check --quiet --no-cache --line-length 120 "${python[@]}"
  "$client_bin/mypy" --strict --no-error-summary --cache-dir "$cache/$client_environment/mypy-cache" "${python[@]}"
  PATH=$client_bin:$PATH "$client_programs/node_modules/.bin/tsc" --project "$client_programs"
}
