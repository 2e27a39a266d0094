#!/usr/bin/env bash
# The command solve: its output, its budgets, the options of iamp, and its refusals.
# shellcheck source=../harness/cli.sh
source "$SG_SOURCE_DIR/verify/harness/cli.sh"

model=(--model sk --n 120)
printf '3 3\n1 2 1\n2 3 1\n1 3 1\n' >triangle.txt

expect_output 'Best cut: 2' spinglass solve triangle.txt
expect_json '.outcome == "optimal" and .objective == 2' spinglass solve - --json <triangle.txt
expect_json '.energy == (.energies | max) and (.energies | length) == 3 and .seconds > 0 and
    (.objective / 120 - .energy | fabs) < 1e-12 and (.solution | length) == 120 and .energy > 0.68' \
    spinglass solve "${model[@]}" --method iamp --steps 50 --starts 3 --json

# With --steps, and with no budget, the threads change nothing.
without_clock() {
    spinglass solve "$@" --json | jq -c 'del(.seconds, .seconds_to_best, .instance.seconds)'
}
for budget in '--steps=200 --starts=3' '--seed=5'; do
    read -ra flags <<<"$budget"
    [[ $(without_clock "${model[@]}" "${flags[@]}" --threads 1) == \
        "$(without_clock "${model[@]}" "${flags[@]}" --threads 2)" ]] || fail "threads matter: $budget"
done

# A model's target is an energy per spin.
expect_json '.outcome == "target" and .target_reached and .energy >= 0.6' \
    spinglass solve "${model[@]}" --time 1000 --target 0.6 --json
expect_json '.outcome == "finished" and (.target_reached | not)' \
    spinglass solve "${model[@]}" --time 0.02 --target 5 --json

spinglass solve triangle.txt --output cut.txt >/dev/null
expect_json '.objective == 2' spinglass evaluate triangle.txt cut.txt --json
spinglass solve triangle.txt --output - 2>/dev/null | cmp - cut.txt

# Every start's solution is saved, and a search that begins at them ends no worse.
spinglass solve "${model[@]}" --method anneal --steps 300 --starts 3 --samples all.txt --json >all.json
expect_json ".starts == 3 and ([.energies, $(jq -c .energies all.json)] | transpose |
    all(.[0] >= .[1])) and .seconds_to_best <= .seconds" \
    spinglass solve "${model[@]}" --method tabu --steps 1 --start all.txt --json
expect_refusal 2 'pass over some of the 3' spinglass solve "${model[@]}" --start all.txt --starts 2
expect_json ".objective == $(jq .objective all.json)" spinglass evaluate "${model[@]}" all.txt --json

# A parameter that the help lists can be set, and changes the search.
read -r parameter _ < <(spinglass solve --method anneal --help | grep -m1 '^  [a-z]')
[[ $(without_clock "${model[@]}" --method anneal --steps 5 --set "$parameter=0.5") != \
    "$(without_clock "${model[@]}" --method anneal --steps 5)" ]] || fail "--set $parameter did nothing"
expect_refusal 2 "$parameter" spinglass solve "${model[@]}" --method anneal --set "$parameter=-1e9"
expect_refusal 2 colour spinglass solve "${model[@]}" --method anneal --set colour=1
# Parameters of an earlier release: one was renamed, and the rule of the other is gone.
lattice=(--family ea --n 4096 --dimension 2 --steps 400)
[[ $(without_clock "${lattice[@]}" --set lattice.chill=5 --set refining=1) == \
    "$(without_clock "${lattice[@]}" --set lattice.cold=5)" ]] || fail "former names of parameters"
[[ $(without_clock "${lattice[@]}" --set lattice.cold=5) != "$(without_clock "${lattice[@]}")" ]] ||
    fail "--set lattice.cold did nothing"
expect_refusal 2 NAME=NUMBER spinglass solve "${model[@]}" --set colour
expect_refusal 2 'overwrite the output' spinglass solve triangle.txt --samples a --output a

expect_json '(.overlaps | length) == 4 and .overlaps[0][0] == 1 and .overlaps[1][2] == .overlaps[2][1]
    and .overlaps[0][1] + .overlaps[2][3] > .overlaps[0][2] + .overlaps[1][3]' \
    spinglass solve --model sk --n 600 --method iamp --steps 50 --branch-at 0.1,0.8 --json
expect_json '(.q - 0.638 | fabs) < 0.002 and (.tap_free_energy - 0.79 | fabs) < 0.05 and
    .tap_residual < 0.05 and (.magnetisations | map(fabs) | max) <= 1' \
    spinglass solve --model sk --n 600 --method iamp --steps 200 --beta 2 --json
expect_output 'replica symmetric' spinglass solve "${model[@]}" --method iamp --beta 0.5
expect_json '(.solution | map(. * .) | add / 120 - 1 | fabs) < 1e-4 and .energy > 0.85' \
    spinglass solve "${model[@]}" --method iamp --spherical --json
expect_json '.steps == 24' spinglass solve "${model[@]}" --method iamp --form projection --json

# Huge weights that fix or tie spins do not hide the others.
awk 'BEGIN { for (j = 1; j < 24; j++) for (i = 0; i < j; i++) print i, j, (i * i * 37 + j * j * j * 11 + i * j) % 19 - 9 }' \
    >free.terms
least=$(spinglass solve free.terms --method exact --json | jq .objective)
for pins in '0 1.3e12' $'0 1e12\n5 24 -3e11'; do
    cat free.terms - <<<"$pins" >pinned.terms
    expect_json ".objective == $least - 1.3e12" spinglass solve pinned.terms --steps 2000 --json
done

# A frustrated ring of five has ten best cuts, and then twenty of size 2.
printf '5 5\n1 2 1\n2 3 1\n3 4 1\n4 5 1\n5 1 1\n' >ring.txt
expect_json '.ground_states == 10 and .kept_optimal and (.kept_solutions | unique | length) == 10' \
    spinglass solve ring.txt --method exact --keep all --json
expect_json '.ground_states == null and .kept_objectives[9:] == [4, 2, 2]' \
    spinglass solve ring.txt --method tabu --keep 12 --samples kept.txt --json
expect_json '.objective == 4' spinglass evaluate ring.txt kept.txt --json
[[ $(grep -vc '^#' kept.txt) == 12 ]]
expect_refusal 2 'needs --method exact' spinglass solve ring.txt --keep all
expect_refusal 2 'not for iamp' spinglass solve ring.txt --method iamp --keep 2
expect_refusal 2 --keep spinglass solve ring.txt --keep 0

expect_refusal 3 'not proved' spinglass solve --model 3-spin --n 36 --method exact --time 0.01
expect_refusal 2 'at most 36' spinglass solve "${model[@]}" --method exact
expect_refusal 2 --method spinglass solve "${model[@]}" --method quantum
expect_refusal 2 --time spinglass solve "${model[@]}" --time 0
expect_refusal 2 --target spinglass solve "${model[@]}" --target nan
expect_refusal 2 '--beta is for iamp and glauber' spinglass solve "${model[@]}" --beta 2
expect_refusal 2 '--branch-at needs' spinglass solve "${model[@]}" --branch-at 0.5
expect_refusal 2 'rising numbers' spinglass solve "${model[@]}" --method iamp --branch-at 0.5,0.2
expect_refusal 2 'not a file' spinglass solve triangle.txt --method iamp --spherical
expect_refusal 2 'overwrite the instance' spinglass solve triangle.txt --output ./triangle.txt
expect_refusal 2 'overwrite the checkpoint' spinglass solve triangle.txt --method iamp \
    --checkpoint run --output run
expect_refusal 1 missing/cut.txt spinglass solve "${model[@]}" --time 1000 --output missing/cut.txt
