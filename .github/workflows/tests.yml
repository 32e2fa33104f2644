name: Tests

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:
  schedule:
    - cron: "0 6 1 * *" # monthly, because a fresh install takes the newest Jupyter

permissions:
  contents: read

jobs:
  tests:
    runs-on: ubuntu-latest # comes with Google Chrome, Firefox and npm
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v5
      - run: bash .ci/run

  other-systems:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      # The README's commands. On Windows, "powershell" is version 5.1.
      - if: runner.os == 'Windows'
        shell: powershell
        run: pip install uv; uv run --no-dev rccourse copy
      - if: runner.os != 'Windows'
        run: pip install uv; uv run --no-dev rccourse copy
      - run: uv run pytest
