name: Firmware

on: [push, pull_request]

permissions:
  contents: read

env:
  # Where npm installs dmetal from: a Git URL, or the URL of a packed archive.
  DMETAL_PACKAGE: ${{ vars.DMETAL_PACKAGE }}

jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: Install dmetal
        # npm cannot build a package from Git while it installs globally, so this packs it first.
        run: |
          cd "$(mktemp -d)"
          npm pack "${DMETAL_PACKAGE:?set this repository variable}"
          npm install --global ./dmetal-*.tgz
      - run: dmetal setup
      - run: dmetal build
      - uses: actions/upload-artifact@v4
        with:
          name: firmware
          path: build/

  test:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    strategy:
      fail-fast: false
      matrix:
        # Boards that have an emulator; 'dmetal boards' lists them.
        board: {{yaml-test-boards}}
        shard: [1/2, 2/2]
    env:
      BOARD: ${{ matrix.board }}
      SHARD: ${{ matrix.shard }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: Install dmetal
        # npm cannot build a package from Git while it installs globally, so this packs it first.
        run: |
          cd "$(mktemp -d)"
          npm pack "${DMETAL_PACKAGE:?set this repository variable}"
          npm install --global ./dmetal-*.tgz
      - run: dmetal setup --board "$BOARD"
      - run: dmetal test --board "$BOARD" --shard "$SHARD" --reporter github
