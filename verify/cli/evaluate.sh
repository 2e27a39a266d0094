#!/usr/bin/env bash
# Solutions in the forms that other tools write, and files that must be refused at once.
# shellcheck source=../harness/cli.sh
source "$SG_SOURCE_DIR/verify/harness/cli.sh"

# scores OBJECTIVE FILE TEXT, and refuses WORDS FILE TEXT.
scores() {
    printf '%b\n' "$3" >solution
    expect_json ".objective == $1" spinglass evaluate "$2" solution --json
}
refuses() {
    printf '%b\n' "$3" >solution
    expect_refusal 2 "$1" spinglass evaluate "$2" solution
}

# The weights are powers of two, so the objective tells which terms counted.
printf '4 4\n1 2 1\n2 3 2\n3 4 4\n1 3 8\n' >graph
for text in '1 -1 -1 1' '1\n0\n0\n1' '1001' '+--+' '+ - - +' '[1.0, -1.0, -1.0, 1.0]' \
    'True,False,False,True' '1 2 2 1' '1 4' '2\n3' '4 1\n1 1\n2 0\n3 0' '0 1\n1 0\n2 0\n3 1' \
    'node,side\r\n1,1\r\n2,0\r\n3,0\r\n4,1\r' 'array([ 1, -1, -1,  1])' \
    ',side\n0,1\n1,0\n2,0\n3,1' '"","x"\n"1",1\n"2",0\n"3",0\n"4",1' \
    '{"file": "solution", "solution": [1, -1, -1, 1], "seconds": 2}'; do
    scores 13 graph "$text"
done
expect_output 'Objective (cut): 13' spinglass evaluate graph - <<<1001
gzip -c graph | expect_json '.objective == 13 and .instance.format == "rudy" and
    .instance.sense == "maximize"' spinglass evaluate - solution --json

printf '# vartype=BINARY\n1 1 1\n2 2 2\n1 3 4\n' >bits
for text in '0 1 0 1' '-1 1 -1 1' '{1: np.int8(1), 2: np.int8(0), 3: np.int8(1)}' \
    '{"sample": {"3": 1, "2": 0, "1": 1}, "energy": 5}' '# Objective value = 5\nx[1] 1\nx[2] -0\nx[3] 1' \
    'x1=1 x2=0 x3=1' '4 bits,  find Min, SubMatrix= 47\n0101\n5.00000 Energy of solution'; do
    scores 5 bits "$text"
done
printf '# vartype=SPIN\n0 0 1\n1 1 2\n' >fields
expect_output '0 taken as the spin -1' spinglass evaluate fields - <<<'0 1'
scores 1 fields '0 1'

# Several solutions, of which the best counts, and columns in any order.
for text in '1 1 1 1\n1 0 0 1' '[[1, 1, 1, 1], [1, 0, 0, 1]]' 'x4,x1,x3,x2\n1,1,0,0' \
    ',4,1,3,2,energy,num_occurrences\n0,1,1,1,1,0,3\n1,1,1,-1,-1,13,1' \
    'spin,node,note\n1,4,x\n-1,2,\n1,1,y\n-1,3,z' '# value index\n1 4\n-1 2\n1 1\n-1 3' \
    ',sample,energy\n0,"{1: np.int8(1), 2: 0, 3: 0, 4: 1}",13' 'c found\n1 0 0 1' \
    "SampleSet(rec.array([([1, 1, 0, 0], 13., 1)], dtype=[]), Variables([4, 1, 3, 2]), {})" \
    '[{"1": 1, "2": 1, "3": 1, "4": 1}, {"1": 1, "2": 0, "3": 0, "4": 1, "energy": 13}]'; do
    scores 13 graph "$text"
done
refuses 'leaves out variables' graph '  1 2 ... 4 energy num_oc.\n0 1 0 ... 1 13 1'
refuses '"z" is not a variable' graph '1,2,3,4,z,energy\n1,0,0,1,1,13'
refuses '0.99999 is neither' graph '0.99999 0 0 1'

# Names come back, and stay text in a spreadsheet.
printf '# vartype=BINARY\n=A1,b,1\nb,New York,2\nNew York,d,4\n=A1,New York,8\nd,d,-16\n' >named
for text in '=A1,1\nb,0\nNew York,1\nd,0' '{"d": false, "b": 0, "New York": 1, "=A1": 1}' \
    'value;name\n0;d\n1;New York\n0;b\n1;=A1' 'd,b,New York,=A1\n0,0,1,1' '1 1 0 0'; do
    scores 8 named "$text"
done
expect_json '.names == ["=A1", "New York", "b", "d"] and .solution == [1, 1, 0, 0]' \
    spinglass evaluate named solution --json
refuses '"d" has no value' named '=A1,1\nb,0\nNew York,1'
refuses '"e" is not the name' named '=A1,1\nb,0\nNew York,1\ne,0'
spinglass solve named --maximize --output best --json >report
expect_output $'variable,value\n\'=A1,1\n"New York",1\nb,1\nd,0' cat best
expect_json '.objective == 11' spinglass evaluate named best --json

# Ours are refused for another problem, but may start its search.
sed 's/,8/,9/' named >changed
expect_refusal 2 'objective was 11, but here it is 12' spinglass evaluate changed best
expect_refusal 2 'objective was 11, but here it is 12' spinglass evaluate changed report
expect_refusal 2 'qubo in 4 variables, but this is maxcut' spinglass evaluate graph best
expect_json '.objective == -16' spinglass solve changed --method anneal --start best --json

# The best breaks the fewest hard clauses.
printf 'p wcnf 3 3 9\n9 1 2 0\n3 -1 0\n5 -2 3 0\n' >clauses
for text in 'c x\no 3\ns OPTIMUM FOUND\nv 1 -2\nv -3 0' 'o 5\nv 010\no 3\nv 100' '000\n100'; do
    scores 3 clauses "$text"
done

# Counts of strings. Their order is asked for only where it changes the result.
printf '# vartype=BINARY\n0 0 1\n1 1 2\n2 2 4\n' >three
for text in '{"001": 35, "110": 65}' "Counter({'0 01': 35,\\n '1 10': 65})" '001 35\n110 65' \
    '{"shots": 100, "counts": {\n"001": 35,\n"110": 65\n}}' ',bitstring,count\n0,001,35\n1,110,65' \
    '["001", "110"]' '{"0x1": 35, "0x6": 65}' '[{"0b001": 0.35, "0b110": 0.65, "0b101": 0}]' \
    "[('001', 35), ('110', 65)]" "{np.str_('001'): 35, np.str_('110'): 65}" ',0\n001,35\n110,65' \
    'Counter({(0, 0, 1): 35, (1, 1, 0): 65})' 'Run 1\nshots;state;energy\n35;001;100\n65;110;7' \
    'state,probability\n|001>,0.35\n|110>,0.65'; do
    refuses '--bit-order qiskit' three "$text"
    expect_json '.objectives == [4, 3]' spinglass evaluate three solution --bit-order left --json
    expect_json '.objectives == [1, 6]' spinglass evaluate three solution --bit-order qiskit --json
done
# In Qiskit's 001, qubit 0 has Z = -1 and the others +1: the energy is -1 - 2 - 4, or 7 if misread.
printf '# vartype=SPIN\n0 0 1\n1 1 -2\n2 2 -4\n' >fields.coo
echo '{"001": 90, "110": 10}' >measured
expect_json '.objectives == [-7, 7] and .solution_notes == []' \
    spinglass evaluate fields.coo measured --bit-order qiskit-z --json
expect_json '.objectives == [7, -7] and (.solution_notes[0] | contains("qiskit-z"))' \
    spinglass evaluate fields.coo measured --bit-order qiskit --json
expect_json '.rows[0].success == 0.9' spinglass compare fields.coo --methods none \
    --recorded q=measured --sample-time 1 --target -7 --bit-order qiskit-z --json
expect_refusal 2 'problem in spins' spinglass evaluate three measured --bit-order qiskit-z
expect_refusal 2 'is no bit' spinglass evaluate fields.coo - --bit-order qiskit-z <<<'1 1 -1'
for text in '0,1,2,energy\n1,0,0,-7' '{0: 1, 1: 0, 2: 0}' 'x0 1\nx1 0\nx2 0'; do
    printf '%b\n' "$text" >keyed
    expect_refusal 2 'names or indices' spinglass evaluate fields.coo keyed --bit-order qiskit-z
done
expect_json '.objective == -7' spinglass evaluate fields.coo - --bit-order qiskit-z --json \
    <<<'{0: -1, 1: 1, 2: 1}'
expect_json '.objective == 13' spinglass evaluate graph - --bit-order qiskit-z --json \
    <<<'{1: 1, 2: 0, 3: 0, 4: 1}'
scores 2 three '{"010": 3, "011": 4}'
expect_refusal 2 '--bit-order' spinglass compare three --methods none --recorded q=solution \
    --sample-time 1
echo '{"001": 35, "110": 65}' >counts
expect_json '.rows[0] | .runs == 100 and .success == 0.35' spinglass compare three --methods none \
    --recorded q=counts --sample-time 1 --target 1 --bit-order qiskit --json
expect_json '.objective == 1' spinglass evaluate three - --bit-order qiskit --json <<<001
expect_output 'need --bit-order qiskit' spinglass evaluate three - <<<$'001\n110'
printf '001\n110\n' >shots
expect_refusal 2 '--bit-order' spinglass compare three --methods none --recorded q=shots \
    --sample-time 1
echo '{"010": 0.5, "111": 0.5}' >shares
expect_refusal 2 'a whole number of shots' spinglass compare three --methods none \
    --recorded q=shares --sample-time 1
scores 3 three '0,1,2,energy,num_occurrences\n1,1,0,101,1'
refuses 'solution:2: expected a whole number of shots' three '{"010": 3,\n"111": 1.5}'
refuses 'expected a string of 3 bits' three '{"01": 30}'
refuses '"0x8" has more than 3 bits' three '{"0x8": 30}'
refuses 'solution:2: expected a whole number of shots' three 'bits;count\n010;1,000'
refuses 'solution:2: expected a whole number of shots' three '0;1;2;num_occurrences\n0;1;0;1.000'
refuses 'solution:2: "" is not a value' three 'variable,value\n0,\n1,1\n2,0'
refuses 'every count is 0' three '{"010": 0}'
refuses 'solution:2: expected a string of 3 bits' three '010 3\n11 5'

# A fault in a table has its line.
refuses 'solution:2: 3 values' graph '1,0,0,1\n1,0,,1\n1,1,1,1'
refuses 'solution:3: "x" is not a value' graph '1,2,3,4,energy\n1,0,0,1,13\n1,x,0,1,13'
refuses 'solution:2: "x" is not a value' graph 'x1,x2,x3,x4\n1,0,0,x'
refuses 'solution:3: 0.5 is neither' named 'd,b,New York,=A1\n0,0,1,1\n0,0.5,1,1'
refuses 'solution:3: "K'$'\xc3\xb6''ln" is not' named 'name,value\nb,0\nK\xc3\xb6ln,1'

refuses '3 values, but the instance has 4 variables' graph '1 0 1'
refuses '5 values' graph '01010'
refuses '0 values' graph ''
refuses 'solution:2: 0.5 is neither' graph '1\n0.5\n1\n1'
refuses 'solution:2: "inf" is not a value' graph '1\ninf\n1\n1'
refuses 'solution:2: "-Infinity" is not a value' graph 'x1,x2,x3,x4\n1,0,0,-Infinity'
refuses 'spins or bits' graph '1 0 -1 1'
refuses 'not the index' graph '2 9'
refuses 'came before' graph '1 1\n1 0\n3 0\n4 1'
refuses 'variable 3 has no value' bits '1 1\n2 0'
refuses '"maybe"' graph '1 maybe 1 1'
refuses 'later spinglass' graph '# spinglass-version=2 format=solution\n1 1 1 1'
expect_refusal 2 'FILE SOLUTION' spinglass evaluate graph
expect_refusal 2 'both be standard input' spinglass evaluate - -
expect_refusal 2 'missing: cannot open' spinglass evaluate missing solution
expect_refusal 2 '--n is for a generated model' spinglass evaluate graph solution --n 4
expect_refusal 2 '--minimize' spinglass evaluate graph solution --maximize --minimize

# A promise costs no memory, and nor does a variable that stands in no term.
# AddressSanitizer cannot start under the cap.
if (ulimit -v 1000000 && spinglass --version) >/dev/null 2>&1; then
    ulimit -v 1000000
    printf '100000000 1\n1 2 1\n' | expect_refusal 2 'has 100000000 variables' \
        spinglass evaluate - <(echo 1 0 1)
fi
printf '5 1000000000000\n1 2 1\n' | expect_refusal 2 'limit' spinglass evaluate - solution
printf '5 2000000000\n1 2 1\n' | expect_refusal 2 '1 found' spinglass evaluate - solution
printf '2 1\n1 2 NaN\n' | expect_refusal 2 'input:2: the weight' spinglass evaluate - solution
printf '2 1\n1 3 1\n' | expect_refusal 2 'out of range' spinglass evaluate - solution

# A few bytes of xz or zstd may ask for a window of gigabytes.
printf '\x28\xb5\x2f\xfd\x04\xa2\xa2\xa2\xa2\xa2' | expect_refusal 2 'window over' spinglass solve -
printf '\xfd7zXZ\0\0\x04\xe6\xd6\xb4\x46\x02\0\x21\x01\x28\0\0\0\xe6\xa0\x11\xb3' |
    expect_refusal 2 'window over' spinglass solve -

# The line that names the model in our own files is not counted as a comment.
for source in --model=sk --family=wishart; do
    spinglass generate "$source" --n 8 --output own.coo >/dev/null
    expect_json '.instance.notes == []' spinglass evaluate own.coo - --json <<<01010101
done
