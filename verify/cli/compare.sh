#!/usr/bin/env bash
# The command compare: its table, its plot and its refusals.
# shellcheck source=../harness/cli.sh
source "$SG_SOURCE_DIR/verify/harness/cli.sh"

quick=(--time '0.001,0.002' --trials 2 --threads 1)
expect_json '(.rows | length) == 6 and (.rows | map(.factor) | .[0:3]) == [1, 1, 4] and
    (.rows | all(.shortfall >= 0 and .trials == 2)) and .rows[0].behind == 0 and
    (.rows[1].shortfall - .rows[0].shortfall - .rows[1].behind | fabs) < 1e-3' \
    spinglass compare --model sk --n 200 "${quick[@]}" --methods auto,bsb,anneal:4 --json \
    --output table.csv --plot table.svg
grep -q '^# command: spinglass compare' table.csv
grep -q '^anneal,4,0.002,' table.csv
grep -q 'anneal, 4 × the time' table.svg

# Every shortfall is zero here, which a logarithmic axis must bear; and the name stays text.
file="a_b'\`c\`.txt"
printf '3 3\n1 2 1\n2 3 1\n1 3 1\n' >"$file"
expect_output '100%' spinglass compare "$file" --gradients 100 --trials 2 --methods auto,exact \
    --plot triangle.svg
grep -q "a_b'\`c\`" triangle.svg
# gnuplot 5.4 cannot turn a text such as 1e-05, without a decimal point, into a number.
expect_output exact spinglass compare "$file" --time 1e-5,2e-5 --trials 2 --methods exact \
    --plot short.svg

expect_refusal 2 aneal spinglass compare "$file" --methods auto,aneal
expect_refusal 2 '"anneal:0"' spinglass compare "$file" --methods anneal:0
expect_refusal 2 --trials spinglass compare "$file" --trials 1
expect_refusal 2 --gradients spinglass compare "$file" --time 1 --gradients 100
expect_refusal 2 .svg spinglass compare "$file" --time 1000 --plot table.gif
expect_refusal 2 'overwrite the instance' spinglass compare "$file" --output "$file"

# Whatever its name holds, a file gives UTF-8 without control characters, and no formula.
file=$'=caf\xe9 \x01\x1b\n,"<&>".txt'
printf '3 3\n1 2 1\n2 3 1\n1 3 1\n' | tee "$file" >plain.txt
expect_json '.instances[0].file[0:6] == "=café "' spinglass compare "$file" plain.txt "${quick[@]}" \
    --methods exact --output names.csv --plot names.svg --json
iconv -f utf-8 -t utf-8 names.csv names.svg >/dev/null
! grep -qP '[\x01\x1b]|,"?=caf' names.csv names.svg || fail "a file's name broke the table or figure"
grep -q 'café.*&lt;&amp;' names.svg

# What solve has room for, compare has too: the instance and anneal's copy take 36 MB each.
large=(--model sk --n 6000 --threads 1 --json)
if (ulimit -v 140000 && spinglass solve "${large[@]}" --method anneal --steps 1) >/dev/null 2>&1; then
    (ulimit -v 150000 && expect_json '.rows[0].runs == 2' spinglass compare "${large[@]}" \
        --methods anneal --time 0.001 --trials 2 --reference 0)
fi

# This set-up needs seconds, so the runs never search, and have no place in the means.
expect_json '(.rows[0] | .unsearched == 2 and .objective == null and .shortfall == null) and
    (.warnings[0] | test("never searched"))' spinglass compare --model 4-spin --n 120 \
    --methods anneal --time 0.001 --trials 2 --reference 0 --threads 1 --json --plot nothing.svg

# One rule tells whether a target is reached. The optimum here is -0.1 - 0.7, a rounding above -0.8.
printf '# vartype=BINARY\n0 0 -0.1\n1 1 -0.7\n' >sum.coo
reaches() {
    expect_json ".target_reached == ($1 == 1)" spinglass solve sum.coo --json "${@:2}"
    expect_json ".rows[0].success == $1" spinglass compare sum.coo --methods exact --time 60 \
        --trials 2 --reference 0 --json "${@:2}"
}
reaches 1 --target -0.8
reaches 0 --target -0.8 --target-tolerance 0
reaches 0 --target -0.81
reaches 1 --target -0.81 --target-tolerance 0.02

# Elimination solves XORSAT without searching, which a reader of the table must be told.
expect_json '.rows[0].success == 1 and any(.warnings[]; test("Gaussian elimination"))' \
    spinglass compare --family xorsat --n 300 --methods auto --time 60 --trials 2 --reference 0 --json

# The figure has room for the longest names, of solvers and of files, and for the most solvers.
long=$(printf 'W%.0s' {1..240})
echo 1 1 >answer
samples=()
for k in {1..64}; do
    samples+=(--recorded "device $k=answer")
done
drawn=(--time 60 --trials 2 --reference 0 --plot room.svg)
spinglass compare sum.coo --methods exact "${drawn[@]}" "${samples[@]}" --sample-time 1 >/dev/null
grep -q 'device 64' room.svg
for k in {1..6}; do
    cp sum.coo "$k$long.coo"
done
files=([1-6]"$long.coo")
for count in 1 2 6; do
    spinglass compare "${files[@]:0:count}" --methods exact --external "$long=cat answer" \
        "${drawn[@]}" >/dev/null
    [[ $(grep -c "$long" room.svg) -gt $count ]] || fail "names are missing from the figure"
done
