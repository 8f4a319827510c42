name: Windows

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test-and-build:
    runs-on: windows-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version-file: .python-version
      - name: Test
        run: python run.py test
      - name: Install NSIS
        run: choco install nsis --no-progress --yes
      - name: Build the folder, the zip and the installer
        run: python packaging/build.py
        env:
          # Only a release is signed.
          TDVRP_SIGN_COMMAND: ${{ github.ref_type == 'tag' && secrets.TDVRP_SIGN_COMMAND || '' }}
      - name: Install, use, upgrade and uninstall
        run: |
          $env:TDVRP_INSTALLER = (Get-Item dist/*-setup.exe).FullName
          python run.py test tests/frozen
      - uses: actions/upload-artifact@v4
        with:
          name: windows
          path: |
            dist/*-setup.exe
            dist/*-portable.zip
          if-no-files-found: error
