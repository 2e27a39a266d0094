#!/usr/bin/env bash
# What `cmake --install` gives: libraries, headers, pkg-config, the manual page and completion.
# shellcheck source=installed.bash
source "$SG_SOURCE_DIR/verify/packaging/installed.bash"

quietly cmake --install "$SG_BINARY_DIR" --prefix "$scratch/first"
prefix=$scratch/moved
mv first "$prefix"
libdir=$(dirname "$(find "$prefix" -name libspinglass.so)")
example=$prefix/share/doc/spinglass/examples/thresholds.c

# The shared library exports what the headers declare, and nothing else.
expect_output "[libspinglass.so.1]" readelf --dynamic "$libdir/libspinglass.so"
! readelf --dynamic "$libdir/libspinglass.so" | grep -E 'NEEDED.*(stdc|benchmark|mpi)' ||
    fail "the library needs more than it should"
nm --dynamic --defined-only "$libdir/libspinglass.so" |
    awk '$2 != "A" { sub(/@.*/, "", $3); print $3 }' | sort >exported
cat "$prefix"/include/spinglass/*.h | grep -v '^#' | tr '\n' ' ' | grep -oE 'SG_API [^(;]*\(' |
    grep -oE 'sg_[a-z0-9_]+\($' | tr -d '(' | sort >declared
diff declared exported || fail "the exported names (>) are not the declared ones (<)"
! nm --defined-only --extern-only "$libdir/libspinglass.a" | awk 'NF == 3 { print $3 }' |
    grep -vE '^(sg_|\.gomp_critical)' || fail "the static library defines the names above"

# Each header stands alone, in C and in C++, and spinglass.h includes them all.
for path in "$prefix"/include/spinglass/*.h; do
    header=spinglass/${path##*/}
    echo "#include <$header>" >alone.c
    quietly cc -std=c11 -Wall -Wextra -Wpedantic -Werror -fsyntax-only "-I$prefix/include" alone.c
    quietly c++ -std=c++11 -Wall -Wextra -Werror -fsyntax-only "-I$prefix/include" -x c++ alone.c
    [[ $header == */spinglass.h ]] || expect_output "$header" cat "${path%/*}/spinglass.h"
done

export PKG_CONFIG_PATH=$libdir/pkgconfig
expect_output "spinglass $(pkg-config --modversion spinglass) " "$prefix/bin/spinglass" --version
read -ra flags < <(pkg-config --cflags --libs spinglass)
quietly cc "$example" "${flags[@]}" -o shared
LD_LIBRARY_PATH=$libdir check_example ./shared
read -ra flags < <(pkg-config --cflags --libs --static spinglass)
quietly cc "$example" "${flags[@]/#-lspinglass/-l:libspinglass.a}" -o static
check_example ./static

check_find_package "$prefix"
mkdir outside
cat >outside/CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.18)
project(outside C)
find_package(spinglass 1.0 REQUIRED)
add_executable(thresholds "$example")
target_link_libraries(thresholds PRIVATE spinglass::static)
END
quietly cmake -S outside -B outside/build "-DCMAKE_PREFIX_PATH=$prefix"
quietly cmake --build outside/build
check_example outside/build/thresholds

# offered WORD...: what completion offers for the last word.
offered() {
    # shellcheck disable=SC2034  # read by the completion function
    local COMP_WORDS=(spinglass "$@") COMP_CWORD=$# COMPREPLY=()
    _spinglass
    echo "${COMPREPLY[*]}"
}
completion=$prefix/share/bash-completion/completions/spinglass
quietly shellcheck --shell=bash "$completion"
# shellcheck disable=SC1090  # it is written by the build
source "$completion"
[[ $(offered thr) == threshold ]] || fail "commands are not completed"
[[ $(offered threshold --model sk --sph) == --spherical ]] || fail "flags are not completed"
[[ $(offered solve --method ia) == iamp* ]] || fail "choices are not completed"
[[ $(offered solve --problem q) == qubo ]] || fail "a flag's own words are not completed"
[[ $(offered solve --set tenure_) == tenure_divisor* ]] || fail "parameters are not completed"
[[ $(offered solve --alp) == --alpha ]] || fail "the parameters of families are not completed"
[[ $(offered help fam) == families ]] || fail "lists are not completed"
[[ -z $(offered solve --output '') ]] || fail "file names are not left to the shell"

# Both the manual page and completion know every flag of every command's help.
page=$prefix/share/man/man1/spinglass.1
quietly mandoc -T lint -W warning "$page"
mandoc -T ascii "$page" | sed 's/.\x08//g' >page.txt
for words in "What counts as success" wishart "--alpha X" tenure_divisor; do
    expect_output "$words" cat page.txt
done
for command in $(offered ''); do
    for flag in $("$prefix/bin/spinglass" "$command" --help | grep -oE '^  --[a-z0-9-]+'); do
        grep -qE -e "^ +$flag( |$)" page.txt || fail "the manual page lacks $command $flag"
        expect_output "$flag" offered "$command" "$flag"
    done
done
