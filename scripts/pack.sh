# shellcheck shell=bash
# shellcheck disable=SC2154 # $engine_url is set by engine.sh
# For ./dev: the packages, and the check that they work once installed.

packages=artifacts/packages
# Where there is both a .NET runtime and a PDFium.
pack_platforms=(linux-x64 linux-arm64 linux-musl-x64 linux-musl-arm64 osx-x64 osx-arm64 win-x64 win-arm64)
pack_options=(--configuration Release --verbosity quiet --nologo --disable-build-servers -p:RunAnalyzers=false)
pack_scratch=''

# pack [PLATFORM...]
pack() {
  local platforms=("$@") platform
  for platform in "$@"; do
    [[ " ${pack_platforms[*]} " == *" $platform "* ]] || die "there is no platform $platform; choose from: ${pack_platforms[*]}"
  done
  need_dotnet
  (($# > 0)) || platforms=("$(program_property NETCoreSdkPortableRuntimeIdentifier)")

  # The tool's package takes all that lies in its publish folder, and points only to the platforms of this run.
  rm -rf "$packages" artifacts/publish/IngestProxy
  mkdir -p "$packages"
  say "packing the tool for ${platforms[*]}"
  compile pack src/IngestProxy "${pack_options[@]}" -p:ToolPlatforms="${platforms[*]}" --output "$packages"
  for platform in "${platforms[@]}"; do pack_archive "$platform"; done
  say "packing the libraries"
  compile pack src/IngestProxy.Extraction "${pack_options[@]}" --output "$packages"
  compile pack src/IngestProxy.Client "${pack_options[@]}" --output "$packages"
  printf '%s\n' "$packages"/*
}

program_property() { dotnet msbuild src/IngestProxy -getProperty:"$1" | tr -d '\r'; }

# publish_program PLATFORM FOLDER: native where this machine can link it, and else with its own .NET.
publish_program() {
  local native=false
  if [[ ${INGEST_PROXY_NATIVE:-1} != 0 && $1 == linux-* && $1 == "$(program_property NETCoreSdkPortableRuntimeIdentifier)" ]] &&
    { has clang || has gcc; }; then
    native=true
    say "compiling to machine code, which takes some minutes"
  fi
  rm -rf "$2"
  compile publish src/IngestProxy "${pack_options[@]}" --runtime "$1" --self-contained -p:Native="$native" --output "$2"
}

# pack_archive PLATFORM
pack_archive() {
  local name staging=artifacts/publish/IngestProxy sum=(sha256sum) owner=(--owner=0 --group=0)
  name=ingest-proxy-$(program_property Version)-$1
  has sha256sum || sum=(shasum -a 256)
  [[ $(tar --version) == *GNU* ]] || owner=(--uid 0 --gid 0)

  say "packing the archive for $1"
  publish_program "$1" "$staging/$name"
  # One user installs it and another runs it. Files from NuGet's cache may be readable by their owner alone.
  chmod -R a+rX,go-w "$staging/$name"
  COPYFILE_DISABLE=1 tar -czf "$packages/$name.tar.gz" --numeric-owner "${owner[@]}" -C "$staging" "$name"
  (cd "$packages" && "${sum[@]}" "$name.tar.gz" >"$name.tar.gz.sha256")
}

# check_packages [TEST_OPTION...]: packs in a clone, removes the clone, and has the tests install and run what it made.
check_packages() {
  need_dotnet
  pack_scratch=$(mktemp -d)
  start_engine "$(free_port)"
  clone_working_tree "$pack_scratch/clone"
  "$pack_scratch/clone/dev" pack
  mv "$pack_scratch/clone/$packages" "$pack_scratch/packages"
  rm -rf "$pack_scratch/clone"

  build tests/IngestProxy.EndToEnd.Tests
  await_engine
  ELASTICSEARCH_URL=$engine_url INGEST_PROXY_PACKAGES=$pack_scratch/packages \
    dotnet test --project tests/IngestProxy.EndToEnd.Tests --configuration Release --no-build \
    --filter-class '*.InstalledPackageTests' '*.InstalledClientTests' '*.InstalledLibraryTests' --explicit only "$@"
}

# clone_working_tree FOLDER: by way of a throwaway repository, so that the clone has what is not committed yet and nothing that git ignores.
clone_working_tree() {
  local origin=$pack_scratch/origin.git
  local git=(git --git-dir="$origin" --work-tree=. -c user.name=dev -c user.email=dev@localhost -c commit.gpgSign=false)
  git init --quiet --bare "$origin"
  "${git[@]}" add --all
  "${git[@]}" commit --quiet --no-verify --message 'The working tree'
  git clone --quiet "file://$origin" "$1"
}

remove_pack_scratch() { [[ -z $pack_scratch ]] || rm -rf "$pack_scratch"; }
