name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  elasticsearch:
    name: Tests on Elasticsearch ${{ matrix.version }}
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    strategy:
      fail-fast: false
      matrix:
        version: [8.19.6, 9.2.0]
    env:
      ELASTICSEARCH_VERSION: ${{ matrix.version }}
      INGEST_PROXY_REQUIRE_CLIENTS: 1
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-dotnet@v5
        with:
          global-json-file: global.json
      # ./dev installs the Python and JavaScript clients with it.
      - uses: mamba-org/setup-micromamba@v2
      # Without Docker, ./dev would fall back to OpenSearch, and this job would pass on the wrong engine.
      - name: Require Docker
        run: docker info
      - run: ./dev test

  checks:
    name: Lint, tests, packages and deployment
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-dotnet@v5
        with:
          global-json-file: global.json
      # ./dev installs its pinned tools with it.
      - uses: mamba-org/setup-micromamba@v2
      - run: .ci/run

  native:
    name: The native build
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-dotnet@v5
        with:
          global-json-file: global.json
      - run: ./dev check-packages
      - uses: mamba-org/setup-micromamba@v2
      - run: ./dev check-deployment
