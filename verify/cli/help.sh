#!/usr/bin/env bash
# Help is short enough to find a flag in, and leads to the lists and to each thing in them.
# shellcheck source=../harness/cli.sh
source "$SG_SOURCE_DIR/verify/harness/cli.sh"

names() {
    spinglass help "$1" | awk '/^  [^ ]/ { print $1 }'
}

for command in check compare evaluate experiment generate plot sample solve threshold; do
    spinglass "$command" --help >"$command.txt"
    repeated=$(grep -oE '^  --[a-z-]+' "$command.txt" | sort | uniq -d)
    [[ -z $repeated ]] || fail "$command --help repeats $repeated"
done
(($(wc -l <solve.txt) <= 72)) || fail "solve --help has $(wc -l <solve.txt) lines"
expect_output $'Budget:\n  --time SECONDS' cat solve.txt
expect_output "spinglass help formats|models|families|methods" cat solve.txt
expect_output "spinglass help experiments" cat experiment.txt
expect_output "Budget:" spinglass solve problem.txt --time 1 --help
expect_output "Budget:" spinglass sample --method exact --help

# Each name in a list is described, in the way that the list says.
for list in formats models families methods experiments; do
    expect_output "$list" spinglass --help
    spinglass help "$list" >"$list.txt"
    words=$(sed -n 's/^For one of them: spinglass \(.*\) NAME --help$/\1/p' "$list.txt")
    for name in $(names "$list"); do
        # shellcheck disable=SC2086  # several words
        spinglass $words "$name" --help >one
        [[ $(head -1 one) == "$name: "?* ]] || fail "$words $name --help says: $(cat one)"
        cat one >>described.txt
    done
    # shellcheck disable=SC2086
    expect_refusal 2 '"nonesuch"' spinglass $words nonesuch --help
done
long=$(grep -hE '^.{101}' ./*.txt || true)
[[ -z $long ]] || fail "lines of over 100 columns:"$'\n'"$long"

expect_output "--alpha X" spinglass generate --family wishart --help
expect_output "default: 0.5)" spinglass generate --family wishart --help
expect_output "no parameters" spinglass solve --family labs --help
expect_output "(0 to 0.5; default:" spinglass solve --method tabu --help
expect_output "tabu: " spinglass compare --methods anneal:4,tabu --help
expect_output ".mtx" spinglass evaluate --format mtx --help
expect_output "x^5" spinglass threshold --model 5-spin --help
expect_output "Max-k-SAT" spinglass solve --model max-4-sat --help
expect_output "iamp-energy" spinglass experiment iamp-energy-medians --help
expect_refusal 2 "ea, heavy-hex" spinglass solve --family nonesuch --help
expect_refusal 2 "spinglass help experiments" spinglass experiment nonesuch --help

# Where a flag has no name, or a word in place of one, its list is printed.
expect_output "$(cat families.txt)" spinglass solve --family --help
expect_output "$(cat formats.txt)" spinglass solve --format auto --help
expect_refusal 2 "--family needs a value" spinglass solve --family --n 4
