# The scripts of .ci/run, on three systems. This workflow has been linted, and has not run yet.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        node: [20, 24]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - if: runner.os == 'Linux'
        run: .ci/run
      - if: runner.os != 'Linux'
        run: npm ci && npm run lint && npm run typecheck
      # The tests of hosts need Debian's packages.
      - if: runner.os == 'macOS'
        run: npm test && npm run test:faults
      # The tests that start processes need a POSIX shell.
      - if: runner.os == 'Windows'
        run: npm run test:unit
