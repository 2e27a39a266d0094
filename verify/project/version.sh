#!/usr/bin/env bash
# SG_VERSION is the one source of the version. The files that must spell it out agree with it.
# shellcheck source=../harness/cli.sh
source "$SG_SOURCE_DIR/verify/harness/cli.sh"

version=$(sed -n 's/^#define SG_VERSION "\(.*\)"$/\1/p' "$SG_SOURCE_DIR/include/spinglass/core.h")
[[ $version =~ ^[0-9]+\.[0-9]+\.[0-9]+$ ]] || fail "SG_VERSION is '$version', not MAJOR.MINOR.PATCH"

# agrees WHAT VALUE
agrees() {
    [[ $2 == "$version" ]] || fail "$1 has the version '$2', and SG_VERSION is $version"
}

setting() {
    sed -n "s/^set($2 \"\(.*\)\")$/\1/p" "$SG_BINARY_DIR/$1"
}

agrees "the command" "$(spinglass --version | awk 'NR == 1 { print $2 }')"
agrees pkg-config "$(sed -n 's/^Version: //p' "$SG_BINARY_DIR/packaging/spinglass.pc")"
agrees "the CMake package" "$(setting packaging/spinglass-config-version.cmake PACKAGE_VERSION)"
agrees "the Debian package" "$(setting CPackConfig.cmake CPACK_PACKAGE_VERSION)"
agrees CITATION.cff "$(sed -n 's/^version: //p' "$SG_SOURCE_DIR/CITATION.cff")"
agrees CHANGELOG.md "$(awk '$1 == "##" { print $2; exit }' "$SG_SOURCE_DIR/CHANGELOG.md")"
