# shellcheck shell=bash
# shellcheck disable=SC2154 # $cache is set by tools.sh
# For ./dev: a throwaway single-node engine on loopback, without security. Its data goes when it stops.

elasticsearch_version=${ELASTICSEARCH_VERSION:-9.2.0}
elasticsearch_image=docker.elastic.co/elasticsearch/elasticsearch:$elasticsearch_version
opensearch_version=${OPENSEARCH_VERSION:-3.5.0}

engine_url=''
engine_pid=''
engine_container=''
engine_folder=''
engine_heap='-Xms1g -Xmx1g'
engine_settings=(discovery.type=single-node cluster.routing.allocation.disk.threshold_enabled=false)

docker_answers() { docker info >/dev/null 2>&1; }

# start_engine PORT: starts the first engine that can be had, and does not wait for it.
start_engine() {
  if [[ -n ${ELASTICSEARCH_URL:-} ]]; then
    engine_url=${ELASTICSEARCH_URL%/}
    return
  fi

  ! port_is_taken "$1" || die "port $1 is in use; stop what listens there, or set ENGINE_PORT or ELASTICSEARCH_URL"
  engine_url=http://127.0.0.1:$1
  if docker_answers; then
    start_container "$1"
  elif conda_program >/dev/null; then
    start_opensearch "$1"
  else
    start_elasticsearch "$1"
  fi
}

await_engine() {
  await_url "$engine_url/_cluster/health?wait_for_status=yellow" "$engine_pid" && return
  [[ -z $engine_folder ]] || tail -n 30 "$engine_folder/console.log" >&2
  [[ -z $engine_container ]] || docker logs --tail 30 "$engine_container" >&2
  die "no engine answers at $engine_url"
}

engine_is_opensearch() { [[ $(curl --silent --include --noproxy 127.0.0.1 "$engine_url") == *[Oo]pen[Ss]earch* ]]; }

stop_engine() {
  [[ -z $engine_pid ]] || stop_process "$engine_pid"
  [[ -z $engine_container ]] || docker rm --force --volumes "$engine_container" >/dev/null
  [[ -z $engine_folder ]] || rm -rf "$engine_folder"
}

start_container() {
  say "starting Elasticsearch $elasticsearch_version in Docker"
  local settings=("${engine_settings[@]}" xpack.security.enabled=false "ES_JAVA_OPTS=$engine_heap")
  engine_container=$(docker run --detach --publish "127.0.0.1:$1:9200" "${settings[@]/#/--env=}" "$elasticsearch_image")
}

start_opensearch() {
  # The 2.x line needs Java's security manager, which JDK 24 dropped.
  local name=opensearch-$opensearch_version jdk=25
  [[ $opensearch_version != 2.* ]] || jdk=21
  conda_install "$name" "opensearch=$opensearch_version" "openjdk=$jdk"
  say "starting OpenSearch $opensearch_version"
  mkdir -p "$cache/$name/libexec/opensearch/plugins"
  OPENSEARCH_JAVA_HOME=$cache/$name/lib/jvm launch OPENSEARCH "$cache/$name/libexec/opensearch" opensearch "$1"
}

start_elasticsearch() {
  local name=elasticsearch-$elasticsearch_version
  install_once "$name" download_elasticsearch "$cache/$name"
  say "starting Elasticsearch $elasticsearch_version"
  launch ES "$cache/$name" elasticsearch "$1" -Expack.security.enabled=false -Expack.ml.enabled=false
}

download_elasticsearch() {
  local archive sum=(sha512sum)
  archive=elasticsearch-$elasticsearch_version-$(uname -s | tr '[:upper:]' '[:lower:]')-$(uname -m | sed s/arm64/aarch64/).tar.gz
  has sha512sum || sum=(shasum -a 512)
  mkdir -p "$1"
  (
    cd "$1" || exit
    curl --fail --location --remote-name-all "https://artifacts.elastic.co/downloads/elasticsearch/$archive"{,.sha512} \
      || die "no engine can be had: start Docker, install micromamba, or set ELASTICSEARCH_URL"
    "${sum[@]}" -c "$archive.sha512" || die "$archive does not match its checksum"
    tar -xzf "$archive" --strip-components=1 && rm "$archive" && chmod -R a+rX .
    [[ $EUID -ne 0 ]] || chown 65534 logs # Its launcher starts Java there.
  )
}

# launch VARIABLE_PREFIX HOME PROGRAM PORT [ARGUMENT...]: all that the node writes goes into one temp folder.
launch() {
  local user=() settings=("${engine_settings[@]}" network.host=127.0.0.1 "http.port=$4" transport.port=0)
  engine_folder=$(mktemp -d /tmp/ingest-proxy-engine.XXXXXX)
  mkdir "$engine_folder/tmp" # Since 8.18, Elasticsearch does not start if its config folder lies in its temp folder.
  cp -R "$2/config" "$engine_folder/config"
  grep -v -e 'Xlog' -e 'HeapDump' -e 'ErrorFile' "$2/config/jvm.options" >"$engine_folder/config/jvm.options"
  if [[ $EUID -eq 0 ]]; then
    chown -R 65534:65534 "$engine_folder"
    user=(setpriv --reuid=65534 --regid=65534 --clear-groups)
  fi

  (
    cd "$engine_folder" || exit
    exec ${user[@]+"${user[@]}"} env "$1_PATH_CONF=$engine_folder/config" "$1_TMPDIR=$engine_folder/tmp" \
      "$1_JAVA_OPTS=$engine_heap" "$2/bin/$3" "${settings[@]/#/-E}" "-Epath.data=$engine_folder/data" "-Epath.logs=$engine_folder/logs" "${@:5}"
  ) </dev/null >"$engine_folder/console.log" 2>&1 &
  engine_pid=$!
}
