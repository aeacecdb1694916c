# Builds the native addon for every system, and on a version tag publishes all packages with those binaries.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  addon:
    strategy:
      fail-fast: false
      matrix:
        include:
          # An old Ubuntu, and the C++ library linked in, so that the binary loads on old systems too.
          - { target: linux-x64, runner: ubuntu-22.04, cxx: g++, flags: -static-libstdc++ -static-libgcc }
          - {
              target: linux-arm64,
              runner: ubuntu-22.04-arm,
              cxx: g++,
              flags: -static-libstdc++ -static-libgcc,
            }
          - { target: darwin-arm64, runner: macos-15, cxx: clang++, flags: -mmacosx-version-min=11.0 }
          - { target: darwin-x64, runner: macos-15-intel, cxx: clang++, flags: -mmacosx-version-min=11.0 }
          - { target: win32-x64, runner: windows-2022, cxx: clang++, flags: "" }
    runs-on: ${{ matrix.runner }}
    env:
      CXX: ${{ matrix.cxx }}
      CXXFLAGS: ${{ matrix.flags }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - if: runner.os == 'Windows'
        id: msys2
        uses: msys2/setup-msys2@v2
        with:
          msystem: CLANG64
          install: mingw-w64-clang-x86_64-clang mingw-w64-clang-x86_64-llvm
      - if: runner.os == 'Windows'
        run: echo '${{ steps.msys2.outputs.msys2-location }}\clang64\bin' >> "$GITHUB_PATH"
      - run: npm run build
      # The build skips an addon that it cannot make; with its target named, that is a failure.
      - run: node packages/backends/node-native/scripts/compile.js ${{ matrix.target }}
      - name: Check that it loads, as the tests pass over a back end that does not
        run: node -e 'import("./packages/backends/node-native/dist/index.js").then((m) => m.nodeNative())'
      - run: npx vitest run packages/backends/node-native tooling/conformance/test/backends
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: packages/backends/node-native/prebuilds/${{ matrix.target }}.node
          if-no-files-found: error

  publish:
    if: github.ref_type == 'tag'
    needs: addon
    runs-on: ubuntu-22.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - name: Check that the tag is the packages' version
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./apps/cli/package.json").version')"
      - run: npm test
      - uses: actions/download-artifact@v4
        with:
          path: packages/backends/node-native/prebuilds
          merge-multiple: true
      - name: Publish
        env:
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
        run: |
          npm config set "$(npm config get registry | sed 's/^https://'):_authToken" "$NPM_TOKEN"
          npm run pnpm -- exec changeset publish --no-git-tag
