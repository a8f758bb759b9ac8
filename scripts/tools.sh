# shellcheck shell=bash
# For ./dev: messages, processes, ports, and the programs that it installs.

# shellcheck disable=SC2034 # read by ./dev
shellcheck_version=0.11.0 actionlint_version=1.7.12 tesseract_version=5.5.3

# An engine refuses to run as root, so root's cache lies where an unprivileged user can read it.
if [[ $EUID -eq 0 ]]; then cache=/var/cache/ingest-proxy; else cache=${XDG_CACHE_HOME:-$HOME/.cache}/ingest-proxy; fi
cache=${INGEST_PROXY_CACHE:-$cache}
umask 022

say() { echo "dev: $*" >&2; }
die() { say "$@"; exit 1; }
has() { command -v "$1" >/dev/null; }

port_is_taken() { (exec 3<>"/dev/tcp/127.0.0.1/$1") 2>/dev/null; }

# Below the range from which the kernel numbers outgoing connections.
free_port() {
  local port
  while port=$((20000 + RANDOM % 10000)); port_is_taken "$port"; do :; done
  echo "$port"
}

# await_url URL [PID]: waits until URL answers without a server error, for at most three minutes or until PID has ended.
await_url() {
  local deadline=$((SECONDS + 180))
  until [[ $(curl --silent --noproxy 127.0.0.1 --max-time 5 --output /dev/null --write-out '%{http_code}' "$1") == [2-4]* ]]; do
    ((SECONDS < deadline)) && { [[ -z ${2:-} ]] || kill -0 "$2" 2>/dev/null; } || return 1
    sleep 0.3
  done
}

# stop_process PID [SIGNAL]
stop_process() {
  kill "-${2:-TERM}" "$1" 2>/dev/null || true
  wait "$1" 2>/dev/null || true
}

# install_once NAME COMMAND...: has COMMAND fill $cache/NAME, unless an earlier run finished doing so.
install_once() {
  local name=$1 folder=$cache/$1
  [[ ! -e $folder.done ]] || return 0
  say "installing $name into $cache (once)"
  rm -rf "$folder"
  mkdir -p "$cache"
  "${@:2}" >&2
  touch "$folder.done"
}

conda_program() { command -v micromamba || command -v mamba || command -v conda; }

# conda_install NAME PACKAGE...
conda_install() {
  local conda
  conda=$(conda_program) || die "$1 is missing: install it, or install micromamba so that ./dev can"
  install_once "$1" "$conda" create --yes --quiet --prefix "$cache/$1" --override-channels --channel conda-forge "${@:2}"
}

# need_tool COMMAND PACKAGE=VERSION: puts the pinned version on the PATH. Without conda, the system's own will do.
need_tool() {
  if conda_program >/dev/null || ! has "$1"; then
    conda_install "${2/=/-}" "$2"
    PATH=$cache/${2/=/-}/bin:$PATH
  fi
}

# Puts Tesseract on the PATH, unless the machine has neither it nor conda.
offer_tesseract() { has tesseract || ! conda_program >/dev/null || need_tool tesseract "tesseract=$tesseract_version"; }

need_dotnet() {
  export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1 TESTINGPLATFORM_TELEMETRY_OPTOUT=1
  # This fails unless an SDK fits global.json.
  ! dotnet --version >/dev/null 2>&1 || return 0
  if conda_program >/dev/null; then
    conda_install dotnet-10 'dotnet=10'
    export DOTNET_ROOT=$cache/dotnet-10/lib/dotnet
  else
    install_once dotnet-sdk-10 download_dotnet "$cache/dotnet-sdk-10"
    export DOTNET_ROOT=$cache/dotnet-sdk-10
  fi
  export PATH=$DOTNET_ROOT:$PATH DOTNET_SYSTEM_GLOBALIZATION_INVARIANT=1 # The machine may have no ICU.
}

download_dotnet() {
  curl --fail --silent --show-error --location https://dot.net/v1/dotnet-install.sh | bash -s -- --channel 10.0 --install-dir "$1" --no-path
}

# compile VERB ARGUMENT...: dotnet, with the runtime set for compilers that live for seconds. That saves a sixth of their time.
compile() { DOTNET_TieredPGO=0 DOTNET_gcServer=0 DOTNET_gcConcurrent=0 dotnet "$@"; }
