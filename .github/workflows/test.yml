name: Test

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  check:
    name: ${{ matrix.script }}
    runs-on: ubuntu-latest
    # As root on Debian, each script installs all that it needs.
    container:
      image: python:3.14-trixie
      # scripts/e2e makes a network namespace.
      options: --cap-add SYS_ADMIN --cap-add NET_ADMIN --shm-size 1g
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        script: [lint, test, test-newest, e2e, check-wheels, check-install]
    steps:
      - uses: actions/checkout@v5
      # The checkout belongs to the runner's user, not to the container's root.
      - run: git config --global --add safe.directory '*'
      - run: scripts/${{ matrix.script }}
