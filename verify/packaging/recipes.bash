# shellcheck shell=bash
# The manual's recipes for a method and a format: each is one new file and one line elsewhere.

# c_block PAGE WORD: the page's block of C that has this word.
c_block() {
    awk -v word="$2" '
        /^```$/ { if (inside && index(block, word)) printf "%s", block; inside = 0 }
        inside { block = block $0 "\n" }
        /^```c$/ { inside = 1; block = "" }' "$1"
}

# check_recipes CLONE: one that has been built.
check_recipes() (
    cd "$1" || exit
    c_block docs/guides/extending.md sg_method_quench >solvers/methods/quench.c
    echo 'METHOD(quench)' >>solvers/methods/list.h
    c_block docs/guides/extending.md sg_format_graph >formats/instances/graph.c
    # Kept at its date, or every file that includes it would be compiled again.
    cp -p include/spinglass/files.h ../files.h
    sed -i 's/^ *SG_FORMAT_RUDY = 1,/&\n    SG_FORMAT_GRAPH = 100,/' include/spinglass/files.h
    touch -r ../files.h include/spinglass/files.h
    quietly env -u MAKEFLAGS cmake --build build --parallel "${JOBS:-$(nproc)}" \
        --target product unit_methods_on_kinds
    quietly ctest --test-dir build --no-tests=error -R unit_methods_on_kinds

    PATH=$PWD/build:$PATH
    printf '4 5\n1 2 1\n2 3 1\n3 4 1\n4 1 1\n1 3 1\n' >square.graph
    expect_json '.objective == 4 and .method == "quench" and .instance.format == "graph"' \
        spinglass solve square.graph --method quench --set kick=0.25 --json
    expect_output quench spinglass compare square.graph --time 0.01 --trials 2
    expect_output quench spinglass help methods
    expect_output "a counted list of edges" spinglass help formats
    expect_output kick spinglass solve --method quench --help
    for word in quench kick graph; do
        expect_output "$word" cat build/packaging/man_page.txt
    done
    expect_output quench cat build/packaging/completion.txt

    cat >user.c <<'END'
#include <spinglass/spinglass.h>
#include <stdio.h>
int main(void) {
    sg_instance *instance;
    sg_solve_options options;
    sg_solve_result *result;
    sg_solve_options_init(&options, sizeof options);
    return sg_instance_read("square.graph", NULL, &instance, NULL) ||
           sg_method_find("quench", &options.method, NULL) ||
           sg_solve(instance, &options, &result, NULL) ||
           printf("%s %g\n", sg_format_describe(sg_instance_format(instance))->name,
                  result->objective) < 0;
}
END
    quietly cc user.c -Iinclude -Lbuild -lspinglass -o user
    LD_LIBRARY_PATH=build expect_output "graph 4" ./user
)
