#!/usr/bin/env bash
# shellcheck source=verify/harness/cli.sh
source "$SG_SOURCE_DIR/verify/harness/cli.sh"
figure=iamp-tap-residual
draw=(make -s -C "$SG_SOURCE_DIR" -f Makefile.plots figures "ONLY=$figure" "RESULTS=$PWD/tables"
    "FIGURES=$PWD/drawn" FORMAT=svg)
mkdir tables
cp "$SG_SOURCE_DIR/results/$figure"*.csv tables

"${draw[@]}"
cp "drawn/$figure.svg" first.svg
"${draw[@]}"
cmp first.svg "drawn/$figure.svg" || fail "drawing twice gave other bytes"

# The command draws the same, and the name of a folder is only ever a name.
odd="<touch ran; \`touch ran\` \"@x' \\"
cp -r tables "$odd"
expect_output "drew $figure.svg" spinglass plot "$figure" --tables "$odd"
cmp first.svg "$figure.svg" || fail "the command and make draw differently"
[[ ! -e ran ]] || fail "a folder's name was run"

for locale in "" C; do
    env -i "PATH=$PATH" "LC_ALL=$locale" spinglass plot "$figure" --tables tables
    cmp first.svg "$figure.svg" || fail "the locale changed the figure"
done

# A script that loads a common file.
spinglass plot spherical-flow --tables "$SG_SOURCE_DIR/results"

expect_json ".figures | any(.name == \"$figure\")" spinglass plot --json
expect_refusal 2 'no figure "style"' spinglass plot style
expect_refusal 2 ".svg, .png or .pdf" spinglass plot "$figure" --output figure.gif
expect_refusal 1 "need gnuplot" env PATH=/nonexistent "$SG_BINARY_DIR/spinglass" plot "$figure"

sed -i 's/,residual_error$/,renamed/' "tables/$figure-means.csv"
expect_refusal 2 residual_error "${draw[@]}"
expect_refusal 1 residual_error spinglass plot "$figure" --tables tables
rm "tables/$figure-means.csv"
expect_refusal 2 "$figure-means.csv" "${draw[@]}"
cmp first.svg "drawn/$figure.svg" || fail "a failure replaced the figure"
cmp first.svg "$figure.svg" || fail "a failure replaced the plot"

# A shortfall of zero is drawn in a row marked 0, which is there only if it is needed.
for shortfall in 0 0.003; do
    printf '%s\n' '# spinglass-table: 1' method,factor,budget,problem,shortfall,shortfall_error \
        a,1,1,p,0.0007,0 "a,1,1,q,$shortfall,0" >"$shortfall.csv"
    spinglass plot "$shortfall.csv" --output "$shortfall.svg"
done
grep -q '>0<' 0.svg || fail "zero has no row"
! grep -q '>0<' 0.003.svg || fail "there is a row for zero without a zero"
[[ $(grep -c '<use' 0.svg) == "$(grep -c '<use' 0.003.svg)" ]] || fail "a shortfall of zero is not drawn"

# gnuplot 5.4 cannot turn a text such as 1e-05, without a decimal point, into a number.
printf 'step,value\n1e-05,2E+06\n0.5,-3\n' >short.csv
gnuplot -e 'results_folder = "."' "$SG_SOURCE_DIR/figures/common/style.gp" \
    -e "eval lookup('a', 'short', 'has(\"step\", 1e-5)', 'value')" \
    -e "eval lookup('b', 'short', 'has(\"step\", 0.5)', 'value')" \
    -e 'if (a != 2e6 || b != -3) { exit status 1 }' || fail "a number of a table was misread"
