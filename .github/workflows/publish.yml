# Publishes the workbench to Pages, and on a tag attaches it and the binaries to a release.
# The work is in .ci/package, which can be run anywhere.
name: publish

on:
  push:
    branches: [main]
    tags: ["*"]

permissions:
  contents: read

env:
  # Raise it with the rust-version of Cargo.toml.
  RUSTUP_TOOLCHAIN: 1.95.0

jobs:
  page:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal && .ci/package page
      - uses: actions/upload-pages-artifact@v5
        with: { path: target/site }
      - uses: actions/upload-artifact@v6
        with: { name: release-page, path: target/site/rho.html }

  deploy:
    if: github.ref_type == 'branch'
    needs: page
    runs-on: ubuntu-latest
    concurrency: pages
    permissions: { pages: write, id-token: write }
    environment: github-pages
    steps:
      - uses: actions/deploy-pages@v5

  binary:
    if: github.ref_type == 'tag'
    strategy:
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v5
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal && .ci/package binary
        shell: bash
      - uses: actions/upload-artifact@v6
        with: { name: "release-${{ matrix.os }}", path: target/binaries }

  release:
    needs: [page, binary]
    runs-on: ubuntu-latest
    permissions: { contents: write }
    steps:
      - uses: actions/download-artifact@v7
        with: { pattern: release-*, path: files, merge-multiple: true }
      - run: gh release create "$GITHUB_REF_NAME" files/* --repo "$GITHUB_REPOSITORY" --notes "$NOTES" --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
          NOTES: |
            `rho.html` is the workbench for a browser. Each archive holds the terminal's `rho` for one system.

            - **Linux:** the binary is static, so it is also the one for a Gradescope autograder.
            - **macOS:** the binary is not notarised, so Gatekeeper blocks a copy that a browser has downloaded.
              Allow it with `xattr -d com.apple.quarantine rho`.
