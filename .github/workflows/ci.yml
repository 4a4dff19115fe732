name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    container:
      # Debian 12, with Node.
      image: node:20-bookworm
      # Browsers need more shared memory than a container has by default.
      options: --shm-size=2g
    env:
      OPENSSL_BIO_CACHE: /var/cache/downloads/openssl-bio
      npm_config_cache: /var/cache/downloads/npm
    steps:
      - uses: actions/checkout@v7
      - name: Let git and Firefox work in folders that the runner's user owns
        run: |
          git config --system --add safe.directory "$GITHUB_WORKSPACE"
          chown root "$HOME"
      - uses: actions/cache@v6
        with:
          path: /var/cache/downloads
          key: downloads-${{ hashFiles('openssl-src/releases.txt', 'wasm/toolchain.sh', 'package-lock.json', 'scripts/lint/package-lock.json', 'tests/runtimes/package-lock.json') }}
          restore-keys: downloads-
      - run: .ci/run
      - run: make release-check && npm pack
      - uses: actions/upload-artifact@v7
        with:
          name: package
          path: openssl-bio-*.tgz
          if-no-files-found: error
