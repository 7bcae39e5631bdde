# Publishes the workbench to Pages, and on a tag attaches it and the binaries to a release.
# The work is in .ci/package, which can be run anywhere.
name: publish

on:
  push:
    branches: [main]
    tags: ["*"]

permissions:
  contents: read

jobs:
  page:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable && .ci/package page
      - uses: actions/upload-pages-artifact@v3
        with: { path: target/site }
      - uses: actions/upload-artifact@v4
        with: { name: release-page, path: target/site/rho.html }

  deploy:
    if: github.ref_type == 'branch'
    needs: page
    runs-on: ubuntu-latest
    concurrency: pages
    permissions: { pages: write, id-token: write }
    environment: github-pages
    steps:
      - uses: actions/deploy-pages@v4

  binary:
    if: github.ref_type == 'tag'
    strategy:
      matrix:
        os: [ubuntu-22.04, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable && .ci/package binary
        shell: bash
      - uses: actions/upload-artifact@v4
        with: { name: "release-${{ matrix.os }}", path: target/binaries }

  release:
    needs: [page, binary]
    runs-on: ubuntu-latest
    permissions: { contents: write }
    steps:
      - uses: actions/download-artifact@v4
        with: { pattern: release-*, path: files, merge-multiple: true }
      - run: gh release create "$GITHUB_REF_NAME" files/* --repo "$GITHUB_REPOSITORY" --generate-notes
        env: { GH_TOKEN: "${{ github.token }}" }
