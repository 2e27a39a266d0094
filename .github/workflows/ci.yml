name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 45
    steps:
      - name: Install git
        run: |
          apt-get update
          apt-get install -y --no-install-recommends ca-certificates git
          git config --global --add safe.directory '*'
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0 # the regression gate may have to build an earlier commit
          persist-credentials: false
      - run: .ci/run
      - name: Keep the reports
        if: always()
        uses: actions/upload-artifact@v7
        with:
          name: reports
          path: build/reports
      - name: Keep the manual's site
        if: always()
        uses: actions/upload-artifact@v7
        with:
          name: site
          path: build/site
