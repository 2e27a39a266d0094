#!/usr/bin/env bash
# The command compare: studies from a table, the trust in targets, and the measures.
# shellcheck source=../harness/cli.sh
source "$SG_SOURCE_DIR/verify/harness/cli.sh"

# The best cuts are 4, 3 and 2.
mkdir data
printf '4 5\n1 2 1\n2 3 1\n3 4 1\n4 1 1\n1 3 1\n' >data/square.txt
printf '4 3\n1 2 1\n2 3 1\n3 4 1\n' >data/path.txt
printf '3 2\n1 2 1\n2 3 1\n' >data/short.txt
printf '0,1,2,3,energy,num_occurrences\n1,-1,1,-1,0,1\n1,1,-1,-1,0,3\n' >data/quarter.csv
printf '1 -1 1 -1\n1 1 -1 -1\n' >data/half.txt
echo 1 -1 1 >data/all.txt
cat >data/study.csv <<'END'
instance,solver,samples,sample_seconds,setting,overhead_seconds
square.txt,chip,quarter.csv,1,fast,4
./square.txt,chip,half.txt,2,slow,
short.txt,chip,all.txt,1.5,fast,
path.txt,chip,half.txt,1,fast,2
END
study() { spinglass compare --methods exact --time 10 --runs 2 --threads 1 --json --study "$@"; }

# At `fast` the two instances of size 4 have ln 0.01 / ln 0.75 = 16.008 and 6.644, so the median is 11.33.
measures='[.rows[] | select(.method == "chip") | [.n, .setting, .trials, .runs, .tts99, .tts99_wall, .best_budget]]'
expected='[[3, "fast", 1, 1, 1.5, 1.5, true], [4, "fast", 2, 6, 11.33, 22.65, true], [4, "slow", 1, 2, 13.29, 13.29, false]]'
expect_json "$measures == $expected and (.targets | map([.target, .source])) == [[2, \"proved\"], [4, \"proved\"], [3, \"proved\"]] and
    all(.fits[]; .sizes == 2 and .exponent == null) and any(.warnings[]; test(\"only 1 of 2 instances\"))" \
    study data/study.csv --output table.csv --plot two.svg --title "a_b \`c\`" --axis sqrt
grep -q "a_b \`c\`" two.svg
! grep -q 'of the fit' two.svg || fail "there is a fit through two points"
spinglass plot table.csv --output again.svg >/dev/null
cmp two.svg again.svg
expect_json '.rows[] | select(.n == 4 and .setting == "fast") | .tts99 == 15.07' study data/study.csv --quantile 0.9

# One instance gives no error of the mean.
head -2 data/study.csv >data/one.csv
spinglass compare --methods exact --time 10 --runs 2 --threads 1 --study data/one.csv >one.txt
grep -q chip one.txt
! grep -qw nan one.txt || fail "a missing error is printed as nan"

# A miss has the cut 3 of 4 on the square, and 1 of 3 on the path.
expect_json '.rows[] | select(.n == 4 and .setting == "fast") | .success == 0.75 and (.ratio - (13/16 + 2/3) / 2 | fabs) < 1e-9' \
    study data/study.csv --epsilon 0.25

# As a spreadsheet saves it; and in shards.
(printf '\357\273\277' && sed '1s/.*/Instance;Solver;Samples;Sample seconds;Setting;overhead_seconds;date/; s/,/; /g; s/1\.5/1,5/; s/$/\r/' data/study.csv &&
    printf ';;;\r\n') >data/saved.csv
expect_json "$measures == $expected" study data/saved.csv
(printf 'Runs of the chip\n\n# a comment\n' && tr , '\t' <data/study.csv) >data/titled.tsv
expect_json "$measures == $expected" study data/titled.tsv
cp data/path.txt 'data/a long; path.txt'
printf '%s\n' instance 'a long; path.txt' >data/blanks.csv
expect_json '.targets | map(.target) == [3]' study data/blanks.csv
study data/study.csv --output joined.csv --shard 1/2 >/dev/null
study data/study.csv --output joined.csv --shard 2/2 >/dev/null
expect_json "$measures == $expected and all(.targets[]; .source == \"proved\")" study data/study.csv --output joined.csv --merge

# A target of the wrong sign is told of.
printf '%s\n' instance,target square.txt,-4 path.txt,3 >data/signs.csv
expect_json '[.warnings[] | select(test("was given"))] | length == 1 and (.[0] | test("square.*-4 was given, but 4 .*optimum$"))' \
    study data/signs.csv

refused() {
    printf '%s\n' instance,solver,samples,sample_seconds,target,size "${@:2}" >data/bad.csv
    expect_refusal 2 "$1" study data/bad.csv
}
refused 'bad.csv:2: there is no file data/nothing' square.txt,chip,nothing,1
refused 'go together' square.txt,chip,half.txt
refused 'not a number' square.txt,chip,half.txt,20us
refused 'more cells' square.txt,chip,half.txt,1,4,4,4
refused 'an earlier row' square.txt,chip,half.txt,1 square.txt,chip,./half.txt,1
refused 'a setting' square.txt,chip,half.txt,1 square.txt,chip,quarter.csv,2
refused 'differ' square.txt,,,,4 square.txt,,,,5
refused 'whole' square.txt,,,,,2.5
refused 'two competitors' square.txt,exact,half.txt,1
refused 'no rows'
tail -n +2 data/study.csv >data/bad.csv
expect_refusal 2 'bad.csv:1: a study begins with the names' study data/bad.csv
expect_refusal 2 overwrite study data/study.csv --output data/quarter.csv
expect_refusal 2 overwrite study data/study.csv --output data/study.csv
expect_refusal 2 --runs study data/study.csv --trials 3
expect_refusal 2 'n, sqrt or log' study data/study.csv --axis cube

# Budgets in steps make the searches the same on any machine. Short ones confirm the targets of the
# small sizes only, so there is no fit; the warnings about the two large ones are merged.
xor=(spinglass compare --family max-xor --alpha 2 --methods anneal --steps 100 --trials 3 --runs 2 --threads 1 --json)
expect_json '(.rows | map(.unconfirmed > 0)) == [false, false, true, true] and .fits[0].exponent == null and
    all(.targets[]; .confirmed == (.found >= 3 or .source == "proved") and (.confirmed or .searches == 4)) and
    (.warnings | map(select(test("is unconfirmed"))) | length == 1 and (.[0] | test("400.*likewise at N = 600")))' \
    "${xor[@]}" --n 10,20,400,600 --searches 4 --epsilon 0.25 --plot xor.svg
grep -q 'target unconfirmed' xor.svg
expect_json '.fits[0].sizes == 3 and .fits[0].exponent != null' "${xor[@]}" --n 10,16,22
expect_refusal 2 'takes seconds' "${xor[@]}" --n 10 --external mine=true

# A run stops at the target, so the time to solution is not bound to the budget.
expect_json '.rows[0] | .target_source == "planted" and .success == 1 and .tts99 < 1 and .cut_off < 1' \
    spinglass compare --family wishart --n 12 --methods tabu --time 100 --reference 0 --target best \
    --cpu-time --threads 1 --json

# In CPU time, a program that sleeps is charged almost nothing, and is told of.
expect_json '.rows[0].seconds < 0.2 and any(.warnings[]; test("searched for only"))' spinglass compare \
    data/square.txt --methods none --external 'idle=sh -c "sleep 0.4; echo 1 -1 1 -1"' --time 0.4 \
    --grace 60 --trials 2 --reference 0 --cpu-time --threads 1 --json

# Nor is the CPU time of one that works lost.
expect_json '.rows[0].seconds > 0.02' spinglass compare data/square.txt --methods none --time 1 --grace 60 \
    --external 'busy=sh -c "head -c 100000000 /dev/zero | sha256sum >/dev/null; echo 1 -1 1 -1"' \
    --trials 2 --reference 0 --cpu-time --threads 1 --json
