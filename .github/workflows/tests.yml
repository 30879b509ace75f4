name: Tests

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest, ubuntu-latest]
        python: ["3.11", "3.14"]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - name: Install LibreOffice, which the tests of printing need
        if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y --no-install-recommends libreoffice-calc fonts-liberation
      - run: python -m pip install -e ".[test]"
      - run: python -m pytest -n 2

  lint:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python -m pip install -e ".[lint]"
      - run: ruff check . && ruff format --check . && mypy && lint-imports

  packages:
    if: startsWith(github.ref, 'refs/tags/')
    needs: [test, lint]
    runs-on: windows-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - uses: mamba-org/setup-micromamba@v2
      - run: python -m pip install -e ".[test,windows]" build
      - run: python -m build
      - run: python -m tools.windows dist
      - name: Try the zip through its launchers
        run: |
          python -m zipfile -e (Get-Item dist/*.zip).FullName "$env:RUNNER_TEMP/R & D"
          $env:XLSCHED_FOLDER = "$env:RUNNER_TEMP/R & D/xlsched"
          python -m pytest tests/windows
      - uses: actions/upload-artifact@v4
        with:
          name: xlsched-${{ github.ref_name }}
          path: dist/
