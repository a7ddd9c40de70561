name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  # Lint, types, every test with no skip allowed, and the packed command on three versions of Node.
  linux:
    runs-on: ubuntu-latest
    # The tests hold the product to this release's GDAL 3.6 and QGIS 3.22.
    container:
      image: node:20-bookworm
      options: --init
    steps:
      - uses: actions/checkout@v4
      - run: bash .ci/run

  # The build and the tests, among them the loop from canvas to undo. No other program is installed, so a test that
  # needs GDAL, QGIS, jpegtran or tmux skips unless the runner has it on its PATH. Windows also skips those that need
  # signals, symbolic links or names that it forbids.
  elsewhere:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm ci
      - run: npm test
