#!/usr/bin/env bash
# The .deb names what it depends on, and its contents work by themselves.
# shellcheck source=installed.bash
source "$SG_SOURCE_DIR/verify/packaging/installed.bash"

quietly cpack --config "$SG_BINARY_DIR/CPackConfig.cmake" -B "$scratch"
package=$(echo "$scratch"/spinglass_*.deb)
for dependency in libblis4 libjansson4 zlib1g libc6; do
    expect_output "$dependency" dpkg-deb --field "$package" Depends
done
expect_output gnuplot dpkg-deb --field "$package" Recommends
! dpkg-deb --field "$package" Depends | grep -E 'benchmark|libstdc|gnuplot' ||
    fail "the package depends on more than it needs"
expect_output "Inst spinglass" apt-get install --simulate --reinstall "$package"

dpkg-deb --extract "$package" root
prefix=$scratch/root/usr
check_command "$prefix"
check_find_package "$prefix"
expect_output ".TH SPINGLASS 1" cat "$prefix/share/man/man1/spinglass.1"
expect_output "spinglass $(dpkg-deb --field "$package" Version) " "$prefix/bin/spinglass" --version
diff -r "$SG_SOURCE_DIR/docs" "$prefix/share/doc/spinglass/docs" || fail "the manual is not whole"
for figure in "$SG_SOURCE_DIR"/figures/*.svg; do
    cmp "$figure" "$prefix/share/doc/spinglass/figures/${figure##*/}"
done
