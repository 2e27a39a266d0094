#!/usr/bin/env bash
# A generated file, read back, is the model that it came from.
# shellcheck source=../harness/cli.sh
source "$SG_SOURCE_DIR/verify/harness/cli.sh"

# round_trip NAME MODEL_FLAGS...: both the format and the problem come from what generate wrote.
round_trip() {
    local name=$1 written hamiltonian flags=()
    shift
    written=$(spinglass generate "$@" --output "$name" --json)
    hamiltonian=$(spinglass evaluate "$@" spins --json | jq .objective)
    case $name in *.mtx | *.csv | *.npy*) flags=(--problem ising) ;; esac
    expect_json "$written as \$file | .instance.format == \$file.format and
        .instance.sense == \$file.sense and
        (\$file.offset + \$file.factor * .objective - $hamiltonian | fabs) < 1e-13" \
        spinglass evaluate "$name" spins "${flags[@]}" --json
}

echo '+--+-+++--+-+---++-' >spins
for name in a.coo a.rudy a.sparse a.orlib a.qubo a.mtx a.csv a.npy a.terms a.npy.gz plain; do
    round_trip "$name" --model sk --n 19 --seed 5
done
round_trip mixed.gz --xi 'x^2 + x^3/2 + x^4/3' --n 19
gzip -t mixed.gz
for packing in xz:7zXZ bz2:BZh zst:/; do
    name=a.coo.${packing%:*}
    round_trip "$name" --model sk --n 19 --seed 5
    [[ $(head -c 5 "$name" | LC_ALL=C tr -cd '7zXZBh/') == "${packing#*:}" ]] || fail "$name is plain"
done
echo 1 >spins
round_trip lone.coo --model sk --n 1

# dimod's loader passes over any line but "i j digits.digits".
spinglass generate --xi '1e-12*x^2' --n 30 >small 2>report
[[ $(grep -cE '^[0-9]+ [0-9]+ -?[0-9]+(\.[0-9]+)?$' small) == 435 ]] || fail "dimod would drop lines"
grep -q 'to be minimised' report || fail "the sense was not told"

head -n 100 a.coo >short
expect_refusal 2 'cut off' spinglass evaluate short spins
expect_refusal 2 '--format terms' spinglass generate --model 3-spin --n 9 --output a.coo
cmp -s a.coo plain || fail "a refusal changed the file"
expect_refusal 2 '--n' spinglass generate --model sk
expect_refusal 2 '--output' spinglass generate --model sk --n 9 --json
expect_refusal 1 'cannot write' spinglass generate --model sk --n 9 --output nowhere/a.coo
expect_refusal 1 'No space' spinglass generate --model sk --n 200 --output /dev/full

# A field is no multiple of the couplings' unit, and keeps its digits.
for field in 0.3 0.00001; do
    spinglass generate --model sk --n 5 --field $field --output field.coo >/dev/null
    expect_output "field = $(printf '%g' $field)," cat field.coo
    expect_output "4 4 -$field"$'\n' cat field.coo
    for format in coo qbsolv terms; do
        offset=$(spinglass generate --xi 'x+x^2' --n 5 --field $field --format $format --output f \
            --json | jq .offset)
        energy=$(spinglass evaluate --xi 'x+x^2' --n 5 --field $field - --json <<<11010 | jq .objective)
        expect_json "$offset - .objective - ($energy) | fabs < 1e-13" spinglass evaluate f - \
            --json <<<11010
    done
done

# Loops on a processor's couplers keep the numbers of its qubits.
printf '700 30\n30 41\n41 52\n52 700\n' >couplers.txt
spinglass generate --family loops --graph couplers.txt --output loops.coo >/dev/null
[[ $(awk '!/^#/ && $3 { print $1, $2 }' loops.coo | sort | xargs) == '30 41 30 700 41 52 52 700' ]] ||
    fail "the loop is not on the given couplers"
sed 's/$/ 1/' couplers.txt >weighted.txt
spinglass generate --family loops --graph - --output piped.coo <weighted.txt >/dev/null
cmp loops.coo piped.coo
expect_json '.objective == -2' spinglass solve loops.coo --steps 100 --threads 1 --json

# No command writes over the graph that it reads, but standard input and output are not one file.
loops=(--family loops --graph couplers.txt --output ./couplers.txt)
expect_refusal 2 '--output would overwrite the graph' spinglass generate "${loops[@]}"
expect_refusal 2 '--output would overwrite the graph' spinglass solve "${loops[@]}"
expect_refusal 2 '--output would overwrite the graph' spinglass sample "${loops[@]}" --beta 1
expect_refusal 2 '--output would overwrite the graph' spinglass compare "${loops[@]}"
expect_output "700 30" cat couplers.txt
expect_output "30 41" spinglass generate - --output - --format coo <loops.coo
