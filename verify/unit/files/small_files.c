/* Small files, each with its optimum worked out by hand or with the words of its refusal. A slash
 * between blanks stands for a new line. */
#include "spinglass/constraints.h"
#include "verify/harness/check.h"
#include "verify/harness/inputs/instance_text.h"
#include "verify/harness/inputs/packing.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define ISING .options.problem = SG_PROBLEM_ISING
#define QUBO .options.problem = SG_PROBLEM_QUBO
#define MAXCUT .options.problem = SG_PROBLEM_MAXCUT
#define AS(name) .options.format = SG_FORMAT_##name
#define OFFSET(value) .options.has_offset = true, .options.offset = (value)
#define COLUMNS(list) MAXCUT, .options.columns = (list)
#define HEADER(line) MAXCUT, .options.header = (line)
#define MTX "%%MatrixMarket matrix "

typedef struct small_file {
    const char *text;
    double best;
    const char *refusal, *note, *name;
    sg_read_options options;
} small_file;

static const small_file lists[] = {
    {"3 3 / 1 2 1 / 2 3 1 / 1 3 1", .best = 2},
    {"3 1 / 1 3 -5", .best = 0},
    {"3 3 / 1 2 1 / 2 3 1", .refusal = "file:3: 3 edges promised, 2 found"},
    {"3 1 / 1 2 1 / 2 3 1", .refusal = "file:3: 1 edges promised, but the file goes on"},
    {"3 2 J\r\n2 1 4 \r\n\r\n3\t2\t0\r\n", .best = 4, .note = "\"J\""},
    {"3 2\r1 2 1\r2 4 1\r", .refusal = "file:3: the index 4 is out of range"},
    {"3 1\r\n\r\n0 2 1\r\n", .refusal = "file:3: the index 0 is out of range"},
    {"3 1 / 1 -2 1", .refusal = "\"-2\" is not an index"},
    {"3 1 / 1 2.5 1", .refusal = "\"2.5\" is not an index"},
    {"3 1 / 1 18446744073709551618 1", .refusal = "out of range"},
    {"3 2 / 1 2 1 / 2 3", .refusal = "file:3: expected two indices and a weight"},
    {"3 3 / 1 2 1 / 2", .refusal = "found \"2\"; is the file cut off?"},
    {"3 3 / 1 2 1 / 2 / 1 3 1", .refusal = "found \"2\" (read as"},
    {"3 2 / 1 2 1 / 2 3 1 7", .refusal = "file:3: expected two indices and a weight"},
    {"2 1 / 1 2 nan", .refusal = "file:2: the weight \"nan\" is not a finite"},
    {"2 1 / 1 2 1e999", .refusal = "not a finite"},
    {"3 2 / 1 2 -0.01e-400 / 2 3 1", .best = 1, .note = "too small"},
    {"3 3 / 1 2 0.5 / 1 3 0.0e-400 / 2 3 1e-400", .best = 0.5, .note = "the first on line 4"},
    {"i,j,w / 0,1,1 / #N/A,2,1 / 1,2,1", MAXCUT, .refusal = "file:3: \"#N/A\" is a spreadsheet's"},
    {"w,i,j / #DIV/0!,0,2 / 1,0,1", MAXCUT, .refusal = "spreadsheet's error"},
    {"0 1 / 1 2 #VALUE! / 2 3", MAXCUT, .refusal = "#VALUE!"},
    {"#NOTE! a path / 0 1 1 / 1 2 1", MAXCUT, .best = 2},
    {"2 1 / 1 2 1x", .refusal = "\"1x\" is not a number"},
    {"3 2 / 1 2 1e308 / 2 3 1e308", .refusal = "scale them down"},
    {"5 1000000000000 / 1 2 1", .refusal = "file:1: the header promises 1000000000000 edges"},
    {"1000000000000 1 / 1 2 1", .refusal = "1000000000000 variables"},
    {"# a graph / 2 2 / 1 2 1 # one / 2 1 2", .best = 3, .note = "added up: 1"},
    {"3,2, / 1,2,1.5 / \"2\",\"3\",\"2\" / ,,", .best = 3.5},
    {"3 2 / 1 2 1,5 / 2 3 2", .best = 3.5},
    {"2 1 / 1 2 1,200", .refusal = "thousands"},
    {"2 1 / 1.0e+00 2.0e+00 3.0e+00", .best = 3},
    {"2 1 / 1 2 -3", .name = "a.qubo", .refusal = "--format biqmac"},
    {"2 0", .best = 0},
    {"2 2 / 1 1 -1 / 1 2 -3", .refusal = "--format biqmac"},
    {"2 2 / 1 1 -1 / 1 2 3", AS(RUDY), .best = 3, .note = "loop"},
    {"2 2 / 1 1 -1 / 1 2 3", ISING, .best = -4},
    {"2 2 / 1 1 -1 / 1 2 -3", QUBO, .refusal = "--format"},
    {"2 2 / 1 1 -1 / 1 2 -3", .name = "be.SPARSE.gz", .best = -7},
    {"2 1 / 1 2 3", .options.sense = SG_MINIMIZE, .best = 0},
    {"2 1 / 1 2 3", .options.index = 2, .refusal = "--index"},
    {" 2 /  2 1 /  1 2 3 /  1 1 /  1 1 4", .best = 6, .note = "problem 1 of 2"},
    {"2 / 2 1 / 1 2 3 / 1 1 / 1 1 4", .options.index = 2, .best = 4},
    {"2 / 2 1 / 1 2 3 / 1 1 / 1 1 4", .options.index = 3, .refusal = "holds 2 problems"},
    {"2 / 2 1 / 1 2 3", .refusal = "the file ends"},
    {"p qubo unconstrained 2 0 1 / 0 1 -3", .best = -3},
    {"p qubo 0 0 0 0", .best = 0},
    {"c / p qubo 0 2 1 2 / 0 0 1 / c links / 0 1 -9 / 0 1 -3", .best = -2, .note = "overwrote"},
    {"p qubo 0 2 1 0 / 0 1 -3", .refusal = "1 diagonals and 0 couplers promised"},
    {"p qubo 0 2 0 1 / 0 1 -3", MAXCUT, .refusal = "contradicts"},
    {"# vartype=SPIN / 0 1 1e-05", .best = -1e-05},
    {"# vartype=SPIN / 0 0 0.001 / 1 1 -0.002", .best = -0.003},
    {"# vartype=SPIN / 0 1 1 / 1 2 1e-40", .best = -1},
    {"# vartype=SPIN / 0 1 1e300", .best = -1e300},
    {"# vartype=SPIN / 0 1 1e16 / 1 0 1 / 0 1 -1e16", .best = -1},
    {"# vartype: Vartype.BINARY / 0 0 -1 / 0 1 2 / 1 0 -4", .best = -3},
    {"# vartype=INTEGER / 0 1 1", .refusal = "SPIN or BINARY"},
    {"# vartype=SPIN / 0 1 1 / # vartype=BINARY", .refusal = "file:3: the vartype"},
    {"# vartype=SPIN / 0 1 1", QUBO, .refusal = "contradicts"},
    {"# vartype=SPIN / 0 1 1 / oops", .refusal = "file:3:"},
    {"# vartype=SPIN / 0 100000000 1", .best = -1, .note = "the 2 variables that occur"},
    {"# vartype=SPIN / # spinglass-version=1 entries=2 / 0 1 1", .refusal = "cut off"},
    {"# vartype=SPIN / # spinglass-version=2 / 0 1 1", .refusal = "later spinglass"},
    {"0 1 -1", .refusal = "--problem ising"},
    {"0 1 -1", QUBO, .best = -1},
    {"source,target,weight / 0,1,2 / 1,2,3", MAXCUT, .best = 5},
    {"Weight;kind;To;From / 2;x;1;0 / 3;;2;1", MAXCUT, .best = 5, .note = "weights in 1"},
    {"i,j,w", MAXCUT, .refusal = "no entries"},
    {"i,j,w / 0,1", MAXCUT, .refusal = "file:2: column 3"},
    {"sep=, / Graph 7,, / i,j,x / 0,1,2", MAXCUT, .best = 2, .note = "title: 2, from \"sep=,\""},
    {"# vartype=SPIN / a b 1 / 0 1 1", .refusal = "file:2: \"a b 1\" is neither"},
    {"# vartype=SPIN / a b 1 / b c 1", .best = -2},
    {"\ti\tj\tw / 0\t0\t2\t4 / 1\t1\t2\t3", MAXCUT, .best = 7, .note = "numbers the rows"},
    {"\"i\" \"j\" \"x\" / \"1\" 0 2 4 / \"2\" 1 2 3", MAXCUT, .best = 7},
    {"i j w / 0 1 2 4 / 0 2 2 3", MAXCUT, .refusal = "file:3: more cells"},
    {"EndNodes_1,EndNodes_2,Weight / 1,2,5", MAXCUT, .best = 5, .note = "is in no entry"},
    {"Source,Target,Type,Id,Label,timeset,Weight / 0,1,Undirected,0,,,5", MAXCUT, .best = 5},
    {"row,col,data / 0,1,5 / 1,0,5", MAXCUT, .best = 10, .note = "counts twice"},
    {"0,0,-1 / 0,1,2 / 1,1,-1", QUBO, .refusal = "--format coo"},
    {"0,1,2 / 1,2,3 / 2,3,1 / 3,0,1", QUBO, .refusal = "--format coo"},
    {"0,1,1 / 1,2,3 / 2,3,1 / 3,0,1", MAXCUT, .best = 6},
    {"0 1 / 1 2 / 2 3 / 3 0", MAXCUT, .best = 4},
    {"2 1 / 1 2 3", .name = "a.sparse", .refusal = "--format rudy"},
    {"2 1 / 1 2 -3", .name = "a.sparse", QUBO, .best = -6},
    {"2 1 / 1 2 3", .name = "a.coo", .refusal = "read as coo; --format"},
    {"c spinglass-version=2 / p qubo 0 0 0 0", .refusal = "file:1: version 2"},
    {"0 1 1 / 1 0 1 / 1 1 0", MAXCUT, .refusal = "--format matrix"},
    {"3 3 1 / 1 2 5", MAXCUT, .refusal = "an entry or a header"},
    {"0 1 2 1 / 1 2 3 -2 / 3 0.5", .best = -3.5},
    {"0 0 1 2 / 1 1 5 / 3", AS(TERMS), .best = 6},
    {"0 1 1 / 1 0 2", .name = "a.terms", .best = -3},
    {"0 1 2 1 / 0 1.5 2 1", AS(TERMS), .refusal = "file:2:"},
    {"hello", .refusal = "--format"},
    {" / ", .refusal = "empty"},
    {"PK\3\4", .refusal = "zip"}};

/* Lists of the triangle 0 1 5, 1 2 3, 0 2 4 and the edge 2 3 6, and what may be taken for them. */
static const small_file lookalikes[] = {
    {"# (w, i, j) / 5 0 1 / 3 1 2 / 4 0 2 / 6 2 3", MAXCUT, .best = 15},
    {"# w i j (from 0) / 5 0 1 / 3 1 2 / 4 0 2 / 6 2 3", MAXCUT, .best = 15},
    {"# \n0 1 5\n1 2 3\n0 2 4\n2 3 6", MAXCUT, .best = 15},
    {"# weight first / 0 1 5 / 1 2 3 / 0 2 4 / 2 3 6", MAXCUT, .best = 15, .note = "may put"},
    {"a,b,total / 0,1,5 / 1,2,3 / 0,2,4 / 2,3,6", MAXCUT, .best = 15},
    {"level_0,level_1,0 / 0,1,5 / 1,2,3 / 0,2,4 / 2,3,6", MAXCUT, .best = 15},
    {",level_0,level_1,0 / 0,a,b,5 / 1,b,c,3 / 2,a,c,4", MAXCUT, .best = 9},
    {",,0 / a,b,5 / b,c,3 / a,c,4 / c,d,6", MAXCUT, .best = 15},
    {"index,0,1,2 / 0,0,1,5 / 1,1,2,3 / 2,0,2,4 / 3,2,3,6 / 4,3,4,0", MAXCUT, .best = 15},
    {"from,to,attr / a,b,{'weight': 5} / b,c,{'weight': 3}", MAXCUT, .best = 8},
    {"id,i,j,w / Total,1,3,8 / 1,0,1,5 / 2,1,2,3", MAXCUT, .best = 8, .note = "holds totals"},
    {"i,j,w / a,b,5 / b,c,3 / a,c,4 / c,d,6 / abac,bccd,18", MAXCUT, .refusal = "last row holds"},
    {"i,j,w / Total,All,18 / a,b,5 / b,c,3 / a,c,4 / c,d,6", MAXCUT, .refusal = "first row holds"},
    {"from,to,amount / a,b,$5 / b,c,$3", MAXCUT, .refusal = "\"$5\" is not a number"},
    {"pull,left,right / 5,a,b / 3,b,c / 4,a,c / 6,c,d", MAXCUT, .refusal = "variables or weights"},
    {"(0, 1): 5 / (1, 2): 3 / (0, 2): 4 / (2, 3): 6", MAXCUT, .refusal = "nodes or weights"},
    {"a-b 5 / b-c 3 / a-c 4 / c-d 6", MAXCUT, .refusal = "nodes or weights"},
    {"ann 5 / bob 5 / ann 4 / eve 6", AS(EDGES), .best = 4},
    {"i,j,k,w / 0,1,2,5 / 1,2,3,3", ISING, .refusal = "third variable"},
    {"1 7 5 / 1 2 3 / 2 007 4 / 2 3 6", MAXCUT, .best = 15, .note = "leading zeros"},
    {",Ann Lee,Bo Yu,Cy Oh,Di Wu / Ann Lee,0,5,4,0 / Bo Yu,5,0,3,0 / Cy Oh,4,3,0,6 / Di Wu,0,0,6,0",
     MAXCUT, .best = 15},
    {",Ann Lee,Bo Yu / Ann Lee,0,6 / Bo Yu,6,0", MAXCUT, .best = 6},
    {"Lee, A;0;5;4;0 / Yu, B;5;0;3;0 / Oh, C;4;3;0;6 / Wu, D;0;0;6;0", MAXCUT, .best = 15},
    {",21,22,23,24 / 21,0,5,4,0 / 22,5,0,3,0 / 23,4,3,0,6 / 24,0,0,6,0", MAXCUT, .best = 15},
    {",s,1,2,3 / s,0,5,4,0 / 1,5,0,3,0 / 2,4,3,0,6 / 3,0,0,6,0", MAXCUT, .best = 15},
    {",10,35,7,99 / 10,0,5.5,4,0 / 35,5.5,0,3,0 / 7,4,3,0,6 / 99,0,0,6,0", MAXCUT, .best = 15.5},
};

#define SNAP "# Nodes: 5 Edges: 6 / # FromNodeId\tToNodeId / "
#define SIX(more)                                                                                  \
    "0 1 " more " / 1 2 " more " / 0 2 " more " / 2 3 " more " / 3 4 " more " / 1 4 " more

/* Edges with more columns than have names. */
static const small_file unnamed[] = {
    {SNAP SIX("7"), MAXCUT, .best = 35, .note = "line 2 names two columns"},
    {SNAP SIX("7"), COLUMNS("1,2"), .best = 5},
    {SNAP SIX("2 1217567877"), .refusal = "if the rows are edges"},
    {SNAP SIX("2 1217567877"), MAXCUT, .refusal = "if the rows are edges"},
    {SNAP SIX("2 1217567877"), COLUMNS("1,2,3"), .best = 10},
    {SNAP SIX("2020-01-01"), .refusal = "file:3: \"2020-01-01\" is not a number"},
    {SNAP SIX("friend"), MAXCUT, .refusal = "give --columns 1,2"},
    {SNAP SIX("friend"), COLUMNS("1,2"), .best = 5},
    {"FromNodeId ToNodeId / " SIX("7"), MAXCUT, .refusal = "name every column"}};

#define NAMED "a,b,cost,load / 0,1,5,1 / 1,2,3,1 / 0,2,4,2"
#define DEFAULT_NAMES "0,1,2 / 0,1,5.0 / 1,2,3.0 / 0,2,4.0 / 2,3,6.0"

static const small_file described[] = {
    {"5 0 1 / 3 1 2 / 4 0 2", COLUMNS("w,i,j"), .best = 9},
    {"5 0 1 / 3 1 2 / 4 0 2", COLUMNS("2,3,1"), .best = 9},
    {"5 0 1 / 3 1 2 / 4 0 2", COLUMNS("2, 3"), .best = 2},
    {"1.5 a b / 3.5 b c / 4 a c", COLUMNS("weight,from,to"), .best = 7.5},
    {"My edges / 7;0;1;x;5 / 8;1;2;y;3", COLUMNS("2,3,5"), .best = 8},
    {"7 0 1 9 5 / 8 1 2 9 3", COLUMNS("-,i,j,-,w"), .best = 8},
    {"0 1 5 7 / 1 2 3 7", COLUMNS("1,2,4"), .best = 14},
    {"0 1 5 7 / 1 2 3", COLUMNS("1,2,4"), .refusal = "file:2: column 4 is empty"},
    {NAMED, COLUMNS("a,b,load"), .best = 3},
    {NAMED, COLUMNS("A,B,Cost"), .best = 9},
    {NAMED, COLUMNS("1,2,load"), .best = 3},
    {NAMED, COLUMNS("i,j,-,w"), .best = 3},
    {"# " NAMED, COLUMNS("a,b,load"), .best = 3},
    {"p q r s t / 9 0 1 9 5 / 9 1 2 9 3", COLUMNS("q,r,t"), .best = 8},
    {"p q r s t / 9 a b 9 5 / 9 b c 9 3", COLUMNS("2,3,5"), .best = 8},
    {"i j w / 0 0 1 5 / 1 1 2 3", COLUMNS("i,j,w"), .best = 8},
    {"p q r s / 0 0 1 9 5 / 1 1 2 9 3", COLUMNS("p,q,s"), .best = 8},
    {"i,j,cost,capacity / 0,1,3,8", COLUMNS("i,j,capacity"), .best = 8},
    {"pull,left,right / 5,a,b / 3,b,c", COLUMNS("left,right,pull"), .best = 8},
    {"cost,from,to / 5,0,1", COLUMNS("from,to,cots"), .refusal = "--columns must give"},
    {NAMED, COLUMNS("a,b,lead"), .refusal = "name all 4 columns"},
    {NAMED, COLUMNS("1,2,5"), .refusal = "--columns must give"},
    {NAMED, COLUMNS("0,1,2"), .refusal = "numbers from 1"},
    {NAMED, COLUMNS("1,2,2"), .refusal = "a column twice"},
    {NAMED, COLUMNS("1"), .refusal = "at least two"},
    {"2 1 / 1 2 3", AS(RUDY), COLUMNS("1,2,3"), .refusal = "not for a rudy file"},
    {MTX "coordinate real general / 2 2 1 / 1 2 3", COLUMNS("1,2,3"), .refusal = "not for a mtx"},
    {"0,1 / 1,0", AS(MATRIX), COLUMNS("1,2"), .refusal = "not for a matrix"},
    {DEFAULT_NAMES, MAXCUT, .refusal = "give --header 1"},
    {DEFAULT_NAMES, HEADER(1), .best = 15},
    {DEFAULT_NAMES, HEADER(SG_NO_HEADER), .best = 17},
    {"2024 7 / 3 of them / w i j / 5 0 1 / 3 1 2", HEADER(3), .best = 8},
    {"u v / a b / b c / c d", HEADER(1), .best = 3},
    {"from to / a b / b c / c d", HEADER(SG_NO_HEADER), .best = 4},
    {"4 3 / 1 2 / 2 3 / 3 4", HEADER(SG_NO_HEADER), .best = 3},
    {"Title / 0 1 5 / 1 2 3", HEADER(SG_NO_HEADER), .refusal = "file:1:"},
    {"0,7,9,8,6 / 7,0,5,4,0 / 9,5,0,3,0 / 8,4,3,0,6 / 6,0,0,6,0", HEADER(1), .best = 15},
    {",7,9 / 7,0,3 / 9,3,0", HEADER(1), .best = 3},
    {"0 1 5", HEADER(2), .refusal = "--header is 2"}};

#define BITS " / Binary / x y z / End"
#define TRIANGLE "+1 x1 +1 x2 >= 1 ; / +1 x2 +1 x3 >= 1 ; / +1 x1 +1 x3 >= 1 ;"

static const small_file programs[] = {
    {"min: +1,5 x1 ; / +1 x1 >= 1 ;", .name = "a.opb", .refusal = "expected a variable"},
    {"min: +1/2 x1 ;", .name = "a.opb", .refusal = "expected a variable"},
    {"min: +1 000 x1 ;", .name = "a.opb", .refusal = "expected a variable"},
    {"min: +1 x1^2 -2 x1 ;", .name = "a.opb", .refusal = "expected a variable"},
    {"min: +2 (x1 + x2) ;", .name = "a.opb", .refusal = "expected a variable"},
    {"min: -2 x(1,2) -1 y[3] -4 ;", .name = "a.opb", .best = -7},
    {"max / obj: 1e-400 x + y / binary / x y / end", .best = 1, .note = "too small"},
    {"Maximise /  obj: 3 x - 2 y" BITS, .best = 3},
    {"\\ a / MAX / 3x+2y+4z / s.t. / 2x+y+2z=<3" BITS, .best = 6},
    {"max / 3 x + 2 y + 4 z / Subject  To: / 1: x + y / + z < 2 c-2: x + z = 1" BITS, .best = 6},
    {"Minimize / cost : - - x + 5 - 2 y / such that / 3 + x - y >= 3" BITS, .best = 4},
    {"min / obj: x + y + z / st / r: 2 <= x + y + z <= 3" BITS, .best = 2},
    {"min / obj: x + y + z / st / 2 <= x + y + z / x = 0" BITS, .best = 2},
    {"min / obj: / st / x + y >= 1" BITS, .best = 0},
    {"min / obj: 3d1 + 1e1 e1 + .5 x / st / d1 + e1 + x >= 3 / bin / d1 e1 x / end", .best = 13.5},
    {"max / obj: x + y + z / st / 0.1 x + 0.2 y + 0.3 z <= 0.3" BITS, .best = 2},
    {"max / obj: x + y + z / st / 1000000000 x + y + z <= 1" BITS, .best = 1},
    {"max / obj: x[1,-2] + 2 y(a_b) / st / x[1,-2] + y(a_b) <= 1 / bin / x[1,-2] y(a_b) / end",
     .best = 2},
    {"min / obj: -7 i + [ 2 i ^ 2 + 2 i*j ]/2 / bounds / i <= 6 / -3 <= j <= 5 / gen / i j / end",
     .best = -25},
    {"min / obj: - [ 4 x * y - 2 z^2 ]/2 + 1" BITS, .best = -1},
    {"min / obj: i / bounds / 5 >= i >= 1.5 / generals / i / semi / end", .best = 2},
    {"max / obj: i + j / st / 2 i + 3 j <= 13 / i - j <= 1 / general / i j / end", .best = 5},
    {"min / obj: i / st / i - j >= -7 / bounds / i free / -inf <= j <= +Infinity / j = 2 / "
     "integers / i j / end",
     .best = -5},
    {"min / obj: t / st / t - 5 x - 3 y >= 0 / t + 5 x + 3 y >= 8 / general / t" BITS, .best = 5},
    {"min / obj: x + 4 ONE / st / c: ONE = 1.0" BITS, .best = 4},
    {"min / obj: x + 4 Constant / bounds / Constant = 1" BITS, .best = 4},
    {"min / obj: x + y / st / Lazy Constraints / x + y >= 1 / bounds / x = 0" BITS, .best = 1},
    {"min / obj: x + 2 y / st / x + y >= 1" BITS, .options.sense = SG_MAXIMIZE, .best = 3},
    {"min / obj: x + 2 y / st / x + y >= 1" BITS, OFFSET(1), .options.scale = 2, .best = 4},
    {"min / obj: \xe2\x88\x92x\xc2\xa0- y / st / x + y \xe2\x89\xa4 1" BITS, .best = -1},
    {"min / obj: - x / bin / x", .best = -1, .note = "no End"},
    {"min / obj: x / bin / x / bounds / x >= 1", .refusal = "file:6: expected End"},
    {"min / obj: x / st / x + y >=", .refusal = "is the file cut off?"},
    {"min / obj: x" BITS " / x >= 1", .refusal = "nothing after End"},
    {"min / obj: x + w" BITS, .refusal = "\"w\" is listed under neither"},
    {"max / obj: i / gen / i / end", .refusal = "\"i\" needs an upper bound"},
    {"min / obj: i / bounds / i <= -1 / gen / i / end", .refusal = "\"i\" has no whole value"},
    {"min / obj: 3 x 2 y" BITS, .refusal = "file:2: expected +, -"},
    {"min / obj: 2,5 x" BITS, .refusal = "found \",5 x\""},
    {"min / obj: [ x * y ]" BITS, .refusal = "/ 2 after"},
    {"min / obj: x / st / x <= 3 y / + z >= 1" BITS,
     .refusal = "file:4: expected the end of the line"},
    {"min / obj: x / st / x <= y" BITS, .refusal = "a number on the right side"},
    {"min / obj: x / st / 0 <= x >= 1" BITS, .refusal = "point the same way"},
    {"min / obj: x / st / q: x + [ x * y ] <= 1" BITS, .refusal = "\"q\" is not linear"},
    {"min / obj: x / st / z = 1 -> x + y <= 1" BITS, .refusal = "indicator"},
    {"min / obj: x / SOS / s: S1:: x:1 y:2" BITS, .refusal = "section SOS"},
    {"min / obj: x / General Constraints / g: x = OR ( y , z )" BITS, .refusal = "MIP solver"},
    {"min / obj: x / st / c: 9007199254740993 x + y >= 1" BITS,
     .refusal = "\"c\" has sums too large"},
    {"max: 3x + 2y; / c1: x + y <= 4;", .name = "a.lp", .refusal = "not lp_solve's"},
    {"* #variable= 3 #constraint= 3 / * a / min: 1 x1 +2 x2 +3 x3 ; / " TRIANGLE, .best = 3},
    {"min: +2 x1 ~x2 -3 ~x1 x2 x3 ; / " TRIANGLE, .best = -3},
    {"max: y - 1.5*z ; / -1 ~y +2 z >= 1; / y <= 1;", .name = "a.opb", .best = -0.5},
    {"* a / +1 x1 +1 ~x2 = +2 ;", .best = 0},
    {"* #variable= 3 #constraint= 4 / " TRIANGLE, .refusal = "4 constraints promised, 3 found"},
    {"* #variable= 2 / +1 x1 x2 >= 1 ;", .refusal = "file:2: constraints with products"},
    {"* #variable= 2 / +1 x1 +1 x2 >= 1", .refusal = "expected ;"},
    {"* #variable= 2 / +1 x1 +1 x2 != 1 ;", .refusal = "expected >=, = or <="},
    {"* #variable= 1 / soft: 3 ; / [2] +1 x1 >= 1 ;", .refusal = "WBO"},
    {"* #variable= 2 / 12345678901234567890 x1 +4 x2 >= 10 ;", .refusal = "too large"}};

static const small_file matrices[] = {
    {MTX "coordinate pattern symmetric / % c / 3 3 2 / 2 1 / 3 2", MAXCUT, .best = 2},
    {MTX "coordinate real symmetric / 2 2 2 / 1 1 1 / 2 1 -3", QUBO, .best = -5},
    {MTX "coordinate real symmetric / 3 3 2 / 2 1 1 / 2 3 1", MAXCUT, .best = 2},
    {MTX "coordinate real symmetric / 2 2 2 / 2 1 1 / 1 2 1", MAXCUT, .refusal = "one triangle"},
    {MTX "coordinate integer general / 2 2 2 / 1 2 3 / 2 1 3", ISING, .best = -3},
    {MTX "coordinate real general / 2 2 2 / 1 2 3 / 2 1 4", ISING, .refusal = "(1, 2) is 3"},
    {MTX "array real symmetric / 2 2 / 1 / -3 / 2", QUBO, .best = -3},
    {MTX "array real general / 1000000 1000000 / 1", QUBO, .refusal = "1000000000000 entries"},
    {MTX "coordinate complex general / 1 1 0", QUBO, .refusal = "complex"},
    {MTX "coordinate real general / 2 3 0", QUBO, .refusal = "not square"},
    {MTX "coordinate real general / 2 2 0", .refusal = "--problem"},
    {MTX "array real general / % spinglass-version=2 / 1 1 / 1", QUBO, .refusal = "version 2"},
    {"i,1,2 / 0,5,6 / 1,0,7", MAXCUT, .refusal = "share the label \"1\""},
    {",b,c / a,5,6 / b,0,7", MAXCUT, .refusal = "share the label \"b\""},
    {"Q = /    1.0e+03 * / -1.2 0.3 / 0 -2.5", QUBO, .refusal = "file:2: \"1.0e+03 *\" scales"},
    {"1,2,-9 / 0,1,2 / 0,0,1", QUBO, .best = -7},
    {"0,1,2 / 1,2,3 / 2,3,-9", QUBO, .best = -9},
    {"1,2,-30 / 4,5,6 / 7,8,9", QUBO, .best = -13},
    {"-1,3 / 0,-1", QUBO, .best = -1},
    {"-1,3 / 0,-1", .refusal = "--problem"},
    {"-1,3 / 0,-1", ISING, .best = -3},
    {"0 3 / 3 0", MAXCUT, .best = 3},
    {"0,1,1 / 1,0,1 / 1,1,0", MAXCUT, .best = 2},
    {"0,1,0 / 0,0,1 / 1,0,0", MAXCUT, .refusal = "symmetric or triangular"},
    {"-7", QUBO, .best = -7},
    {"\xef\xbb\xbf-1,5;3 / 0;\xe2\x88\x92"
     "2,5",
     QUBO, .best = -2.5},
    {"-1,5 3 / 0 -2,5", QUBO, .best = -2.5},
    {"\"-1,5\",3 / 0,\"-2,5\"", QUBO, .best = -2.5},
    {"[[-1. 3.] /  [ 0. -2.]]", QUBO, .best = -2},
    {"2 / -1 3 / 0 -2", QUBO, .best = -2},
    {"My matrix /  / a\tb / -1\t3 / 0\t-2", QUBO, .best = -2, .note = "My matrix"},
    {",0,1 / 0,-1,3 / 1,0,-2", QUBO, .best = -2, .note = "labels"},
    {",1,0 / 1,-1,3 / 0,0,-2", QUBO, .best = -2},
    {",7,9 / 7,-1,3 / 9,3,-2", QUBO, .refusal = "file:1: the first cell"},
    {"n/a,2,1 / 2,-1,3 / 1,3,-2", QUBO, .refusal = "file:1: the first cell"},
    {"b,a, / 3,-1,a / -2,0,b", QUBO, .best = -2, .note = "order"},
    {"a,b,remark / -1,3,fine / 0,-2,", QUBO, .best = -2, .note = "last column"},
    {"-1,3,x / 0,-2,y", QUBO, .refusal = "file:1: 3 cells"},
    {"  0 1 / 0 -1 3 / 1 0 -2", QUBO, .best = -2},
    {"0,1 / -1,3 / 0,-2", QUBO, .best = -2},
    {",a,b / 0,-1,3 / 1,0,-2", QUBO, .best = -2},
    {"\"a\" \"b\" / \"a\" -1 3 / \"b\" 0 -2", QUBO, .best = -2},
    {"name,b,a / a,3,-1 / b,-2,0", QUBO, .best = -2, .note = "order"},
    {"1,-1,3,0 / 2,0,-2,0 / 3,0,0,1", QUBO, .best = -2},
    {"-1;1.200 / 0;-2", QUBO, .refusal = "thousands"},
    {"-1,5;1.200 / 0;-2", QUBO, .refusal = "one decimal mark"},
    {",3,5 / 0,-1,2 / 0,0,4", QUBO, .refusal = "file:1: the first cell"},
    {"NaN,3 / 0,-1", QUBO, .refusal = "file:1: the weight \"NaN\""},
    {"1,2,3 / 4,,6 / 7,8,-9", QUBO, .refusal = "file:2: a weight is empty"},
    {"-1,2,3 / #N/A,5,6 / 7,8,9", QUBO, .refusal = "file:2:"},
    {"-1,2,3 / 4,5 / 7,8,9", QUBO, .refusal = "file:2: 2 cells"},
    {"-1,2,3 / 4,5,6 / 7,8", QUBO, .refusal = "is the file cut off?"},
    {"c,b,a / 1,2,3 / 4,5,0 / 6,0,0", QUBO, .refusal = "run backwards"},
    {"a,b,c / 0,1,1 / 1,0,1", QUBO, .refusal = "not square"},
    {",a,b / 0,1,1 / 1,0,1 / 2,1,1", QUBO, .refusal = "not square"}};

#define BQP(domain, ids, head)                                                                     \
    "{\"variable_domain\":\"" domain "\",\"variable_ids\":" ids ",\"scale\":2,\"offset\":2,"       \
    "\"linear_terms\":[{\"id\":4,\"coeff\":-1}],"                                                  \
    "\"quadratic_terms\":[{\"id_tail\":4,\"id_head\":" head ",\"coeff\":3}]}"
#define CHOOK(type)                                                                                \
    "{\"problem\": {\"type\": \"" type "\", \"terms\": [{\"w\": 3, \"ids\": [0, 1, 2]}, "          \
    "{\"w\": -2, \"ids\": [1]}, {\"w\": 1.5, \"ids\": []}]}}"
#define QPLIB "name / QBN / maximize / 2 / 1 / 2 1 6 / -1 / 0 / 5"

static const small_file others[] = {
    {"0 1 / 1 2 / 0 2", MAXCUT, .best = 2},
    {"0 1 / 1 2", MAXCUT, .refusal = "--format edges"},
    {"7 9 / 9 7 / 9 12 / 12 9", .best = 2, .note = "counts once: 2"},
    {"4 3 / 1 2 / 2 3 / 3 4", MAXCUT, .refusal = "an edge or a header"},
    {"4 3 / 1 2 / 2 3 / 3 4", AS(RUDY), .best = 3},
    {"a b / b c / c d / c a", MAXCUT, .best = 3},
    {"some words / more words", .refusal = "not certain"},
    {"(0, 0) (0, 1) / (0, 1) (1, 1) / (1, 1) (0, 0)", MAXCUT, .best = 2},
    {"node 1,node 2 / node 2,node 3 / node 1,node 3", MAXCUT, .best = 2},
    {"a,b,2 / #1,b,3 / a,#1,4", MAXCUT, .best = 7, .note = "line 2 was read as an edge"},
    {"#1,b,3 / a,b,2 / a,#1,4", MAXCUT, .refusal = "a comment or an entry"},
    {"a 0 1 / b 1 2 / d 2 0 / e 2 3", MAXCUT, .refusal = "label the rows"},
    {"0 1 1 / 1 2O 3 / 2 3 1 / 3 4 1 / 0 4 2", MAXCUT, .refusal = "file:2: \"2O\" is not an index"},
    {"Oslo,Rome,1 / oslo,Rome,2", MAXCUT, .best = 3, .note = "differ only in case"},
    {",0,1,2 / 0,0,1,3 / 1,1,2,4 / 2,0,2,1 / 3,2,3,5", MAXCUT, .best = 12},
    {"0,1,2 / 1,2,3 / 2,3,1 / 3,0,1 / 0,2,1", MAXCUT, .best = 7, .note = "pandas' column names"},
    {"i,j,cost,capacity / 0,1,3,3", MAXCUT, .refusal = "could both hold the weights"},
    {"0 1 {'cost': 2}", MAXCUT, .refusal = "has no 'weight'"},
    {"i,j,w / 0,1,3 / 1,2,2 / 0,2,2 / 1,5,7", MAXCUT, .refusal = "totals"},
    {"source,target,weight / a,b,3 / b,c,2 / ,,5", MAXCUT, .best = 5, .note = "totals"},
    {"0,3,1,4 / 3,0,5,8 / 1,5,0,6 / 4,8,6,18", MAXCUT, .refusal = "totals"},
    {"0,3,1,4 / 3,0,5,8 / 1,5,0,6 / 4,8,6,18", MAXCUT, AS(MATRIX), .best = 18},
    {",a,b,All / a,0,3,1.5 / b,3,0,1.5 / All,1.5,1.5,1.5", MAXCUT, .refusal = "not hold the sums"},
    {",#a,x,Total / #q,0,3,3", MAXCUT, .refusal = "only the last line"},
    {",#1,#2 / #1,0,3 / #2,3,0", MAXCUT, .best = 3},
    {",u,v,w / u,0,3,1 / v,3,0,3 / w,1,3,0", MAXCUT, .best = 6},
    {",7,9 / 7,0.0,3.0 / 9,3.0,0.0", MAXCUT, .best = 3},
    {"# w i j / 4 1 / 3 1 2", .refusal = "puts the weights first"},
    {"# vartype=SPIN, offset: 2.5, scale: 2 / 0 1 1", .refusal = "give --offset 2.5 if"},
    {"# vartype=SPIN, offset: 2.5, scale: 2 / 0 1 1", OFFSET(2.5), .refusal = "give --scale 2 if"},
    {"# vartype=SPIN, offset: 2.5, scale: 2 / 0 1 1", OFFSET(2.5), .options.scale = 2, .best = 3},
    {"# scale 16 / 2 1 / 1 2 1", AS(RUDY), .refusal = "file:1: \"scale 16\" may be part"},
    {"# scale 16 / 2 1 / 1 2 1", .options.scale = 1, .best = 1},
    {"# scale 1 / # offset 0 / 2 1 / 1 2 1", .best = 1},
    {"2 1 offset=4 / 1 2 1", .refusal = "--offset 4"},
    {"Constant: 4 / -1,3 / 0,-1", QUBO, .refusal = "--offset 4"},
    {"c scale 16 / p qubo 0 1 1 0 / 0 0 -1", .refusal = "--scale 16"},
    {"c scale : 2 / c offset : 5 / p qubo 0 1 1 0 / 0 0 -1", .best = 8},
    {"c scale : 2 / c offset : 5 / p qubo 0 1 1 0 / 0 0 -1", OFFSET(0), .best = -2,
     .note = "replaced"},
    {"# vartype=SPIN / # offset 4 / 0 1 1", .best = 3},
    {"# offset 1 / 1 2 1", ISING, .refusal = "--offset 0 if not"},
    {"2 1 / 1 2 -3", OFFSET(1), .options.scale = -2, .best = 4},
    {"p cnf 1 2 / 1 0 / -1 0", OFFSET(1), .options.scale = 3, .best = 6},
    {"p cnf 1 1 / 1 0", .options.scale = -1, .refusal = "cannot be negative"},
    {"# vartype=SPIN / # scale 20 (Kronecker) / 0 1 1", .best = -1, .note = "was not used"},
    {"# vartype=SPIN / # c = 3 / 0 1 1", .best = -1, .note = "was not used"},
    {"# vartype=SPIN / 0 1 1 # offset 3", .best = -1, .note = "was not used"},
    {"2 1 / 1 2 1 # offset 3", .best = 1, .note = "was not used"},
    {"0 1 2 1 # offset 3", AS(TERMS), .best = -1, .note = "was not used"},
    {"# amount payer payee / 5 1 2 / 7 2 3", MAXCUT, AS(COO), .best = 5, .note = "weights first"},
    {"# vartype=SPIN / # index offset: 1 / 0 1 1", .best = -1, .note = "was not used"},
    {"# vartype=SPIN / # offset 1 / # offset 2 / 0 1 1", .refusal = "file:3: this offset differs"},
    {"# vartype=SPIN / # to maximize / 0 1 1", .best = -1, .note = "--maximize"},
    {"0 1 2 -4 / 0 1 / 1 2 2", QUBO, .best = -1},
    {"# vartype=BINARY / 0 1 1 2 -4 / 0 1 / 1 2 2", .best = -1},
    {"3 1 / 0 1 -1", .refusal = "--format qubist"},
    {"p edge 3 3 / e 1 2 / e 2 3", .refusal = "3 edges promised, 2 found"},
    {"p edge 3 2 / e 1 2 4 / e 2 3", .refusal = "others none"},
    {"p edge 2 1 / n 1 5 / e 1 2", .best = 1, .note = "describe no edge"},
    {"p cnf 2 2 / 1 0 -1 / 0 / % / 0", .best = 1},
    {"p cnf 2 2 / 1 0 / -1 2", .refusal = "does not end in 0"},
    {"p cnf 2 2 / 1 0", .refusal = "2 clauses promised, 1 found"},
    {"p cnf 2 1 / 1 0 / 2 0", .refusal = "file:3: 1 clauses promised"},
    {"p cnf 2 1 / 1 3 0", .refusal = "variable 3 is out of range"},
    {"p cnf 2 1 / x1 2 0", .refusal = "expected a literal"},
    {"p cnf 1 1 / 1 0", .options.sense = SG_MAXIMIZE, .refusal = "--maximize"},
    {"p cnf 1 1 / 1 0", QUBO, .refusal = "contradicts"},
    {"p wcnf 1 1 / -1 1 0", .best = -1, .note = "negative weight"},
    {"-5 1 -2 3 0 / 2 1 0 / 1 -2 0 / 4 -3 0", .best = -2},
    {"-5 1 -1 0 / -3 2 2 0 / -1 0 / 1 2 0", .name = "a.wcnf", .best = -3},
    {"p wcnf 1 2 2 / -4 1 0 / 5 -1 0", .refusal = "mark hard clauses with h"},
    {"p wcnf 2 4 3 / -4 1 0 / 3 -2 0 / 3 2 0 / 3 1 2 0", .refusal = "mark hard clauses with h"},
    {"p wcnf 2 3 8 / -4 1 0 / 3 -2 0 / 8 -1 2 0", .best = -4},
    {"# Nodes: 1,005 Edges: 25,571 / 0 1 / 1 2 / 2 3", .refusal = "25571 entries promised"},
    {"% sym unweighted / % 4 4 4 / 1 2 / 2 3 / 3 4", .refusal = "4 entries promised"},
    {"# Nodes: 4 Edges: 3 / 0 1 / 1 2 / 2 3", .best = 3},
    {"# Nodes: 4 Edges: 3 / 0 1 / 1 0 / 1 2 / 2 1", .best = 2, .note = "but 4 were read"},
    {"p cnf 3 3 / 1 2 / -1 3 / 2 3 / ", .refusal = "file:2: the clause does not end in 0"},
    {"p cnf 3 3 / 1 2 0 / -1 3 / 2 3 0", .refusal = "file:3: the clause does not end in 0"},
    {"p cnf 3 3 / 1 2 / -1 3 / 2 3", .refusal = "file:2: the clause does not end in 0"},
    {"p wcnf 3 2 / 7 1 2 / 9 -1 3", .refusal = "file:2: the clause does not end in 0"},
    {"p cnf 3 9 / 1 / 2 0 / -1 3 0", .refusal = "cut off"},
    {"p edge 3 2 / e 1 2 7 / e 2 1 7 / e 3 2 2 / e 2 3 2", .best = 9, .note = "counts once"},
    {"p edge 3 4 / e 1 2 7 / e 2 1 7 / e 3 2 2 / e 2 3 2", .best = 9},
    {"p edge 3 2 / e 1 2 7 / e 2 1 6 / e 3 2 2 / e 2 3 2", .refusal = "not with the same"},
    {"p edge 3 2 / e 2 1 7 / e 2 3 2", .best = 9},
    {"# Nodes: 4 Edges: 4 / 0 1 / 1 2 / 2 3", MAXCUT, .refusal = "4 entries promised, 3 found"},
    {"# Nodes: 4 Edges: 3 / 0 1 / 1 2 / 2 3", MAXCUT, .best = 3},
    {"% sym unweighted / % 4 4 4 / 1 2 / 2 3 / 3 4", MAXCUT, .refusal = "4 entries promised"},
    {"0 1 2 / 0 2 -3 / 1 2 1 / 2 3 1 / 0 3 1 / 1 -4 / 0 1", QUBO, .best = -4},
    {"0 1 2 / 1 2 -3 / 1 -4 / 0 1 / 2 1", QUBO, .best = -6},
    {"0 1 2 / 0 2 -3 / 1 2 1 / 2 3 1 / 0 3 1 / 1 3", QUBO, .refusal = "file:6: expected two"},
    {"K\xc3\xb6ln,K\xc3\xb6ln.,1 / a,b,2", MAXCUT, .best = 3, .note = "\"K\xc3\xb6ln\" and"},
    {"2 1 / 1 2 \xe6\x9d\xb1\x1b", .refusal = "\"\xe6\x9d\xb1\\x1b\" is not"},
    {"2 1 / 1 2 1\xc2\xa0"
     "000",
     .refusal = "1\\xc2\\xa0"},
    {BQP("spin", "[4, 9]", "9"), .best = -4},
    {BQP("boolean", "[9, 4]", "9"), .best = 2},
    {BQP("spin", "[4, 9]", "9"), .options.scale = 1, OFFSET(0), .best = -4},
    {BQP("spin", "[4, 9]", "8"), .refusal = "\"id_head\" of a term is not among"},
    {CHOOK("ising"), .best = -3.5},
    {CHOOK("hobo"), .best = -0.5},
    {CHOOK("hobo"), ISING, .refusal = "contradicts"},
    {CHOOK("potts"), .refusal = "ising or hobo"},
    {"{ / \"rows\": []}", .refusal = "the JSON is not that of"},
    {"{\"type\":\"BinaryQuadraticModel\",\"version\":{\"bqm_schema\":\"3.0.0\"},\"offset\":0,"
     "\"variable_labels\":[0,1],\"variable_type\":\"SPIN\",\"linear_biases\":[1,0],"
     "\"quadratic_biases\":[3],\"quadratic_head\":[0.0],\"quadratic_tail\":[1.0]}",
     .best = -4},
    {"p wcnf 1 1 9007199254740993 / 9007199254740992 0", .best = 0x1p53},
    {QPLIB, .best = 6},
    {QPLIB " / 1e20 / 0 / 0 / 0 / 0 / 2 / 1 a / 2 b / 0", .best = 6},
    {QPLIB " / 1e20 / 0", .refusal = "cut off"},
    {"name / QBL / minimize / 2 / 1", .refusal = "has constraints"},
    {"name / QCN / minimize / 2 / 1", .refusal = "not binary"},
    {"{\"type\": \"SampleSet\"}", .refusal = "a sample set, not a model"},
    {"{\"type\": \"Bin", .refusal = "cut off"},
    {"DIMODBQM\2", .refusal = "spinglass.read"},
    {"PK\3\4", .refusal = "spinglass.read"}};

static double enumerate(const sg_instance *instance) {
    const size_t n = sg_instance_variables(instance);
    const double sign = sg_instance_sense(instance) == SG_MAXIMIZE ? 1 : -1;
    double best = -INFINITY;
    for (uint64_t bits = 0; bits >> n == 0; bits++) {
        int8_t spins[64];
        double objective = 0;
        spins_of_bits(bits, n, spins);
        REQUIRE_OK(sg_instance_objective(instance, spins, &objective, &error));
        best = sg_instance_violations(instance, spins, NULL) ? best : fmax(best, sign * objective);
    }
    return sign * best;
}

static void check_bytes(const small_file *file, const void *bytes, size_t length) {
    sg_instance *instance = NULL;
    sg_error error = {0};
    const sg_status status = read_instance_bytes(bytes, length, file->name ? file->name : "file",
                                                 file->options, &instance, &error);
    if (file->refusal) {
        check_that(status == SG_INVALID || status == SG_TOO_LARGE || status == SG_UNSUPPORTED,
                   file->text, __FILE__, __LINE__);
        CHECK_CONTAINS(error.message, file->refusal);
    } else if (check_that(status == SG_OK, error.message, file->text, 0)) {
        check_near(enumerate(instance), file->best, 0, file->text, __FILE__, __LINE__);
        CHECK_CONTAINS(sg_instance_notes(instance), file->note ? file->note : "");
    }
    sg_instance_free(instance);
}

/* As it is, and as two gzip members. */
static void check_file(const small_file *file) {
    char text[256];
    size_t length = 0;
    for (const char *c = file->text; *c; c++) {
        const bool line_end = strncmp(c, " / ", 3) == 0;
        text[length++] = (char)(line_end ? '\n' : *c);
        c += line_end ? 2 : 0;
    }
    check_bytes(file, text, length);
    unsigned char packed[512];
    const size_t first = pack_bytes(PACK_GZIP, text, length / 2, packed, 256);
    check_bytes(
        file, packed,
        first + pack_bytes(PACK_GZIP, text + length / 2, length - length / 2, packed + first, 256));
}

/* Two streams and padding; and one that is cut off or damaged. */
static void test_packing(packing kind) {
    static const char text[] = "# vartype=SPIN\n0 1 1\n1 2 1\n";
    unsigned char packed[512] = {0};
    const size_t length = pack_bytes(kind, text, strlen(text), packed, 256);
    memcpy(packed + length, packed, length);
    check_bytes(&(small_file){text, .best = -4}, packed, 2 * length + 20);
    for (size_t kept = 6; kept < length; kept++) {
        check_bytes(&(small_file){text, .refusal = "data is cut off"}, packed, kept);
    }
    packed[kind == PACK_ZSTD ? 4 : length - 6] ^= 8;
    check_bytes(&(small_file){text, .refusal = "data is damaged"}, packed, length);
}

static void test_skippable_frames(void) {
    static const char text[] = "2 1\n1 2 7\n";
    for (unsigned char kind = 0; kind < 16; kind++) {
        unsigned char packed[256] = {0x50 | kind, 0x2a, 0x4d, 0x18, 2, 0, 0, 0, 'h', 'i'};
        check_bytes(&(small_file){text, .best = 7}, packed,
                    10 + pack_bytes(PACK_ZSTD, text, strlen(text), packed + 10, 200));
    }
}

/* Linear terms that the first lines do not show. */
static void test_linear_terms_after_many_pairs(void) {
    char text[1024] = "";
    for (int i = 0; i < 10; i++) {
        for (int j = i + 1; j < 10; j++) {
            (void)snprintf(text + strlen(text), 16, "%d\t%d\t1\n", i, j);
        }
    }
    char *end = text + strlen(text);
    (void)snprintf(end, 32, "7\t-3\n2\t-4\n");
    check_bytes(&(small_file){text, QUBO, .best = -6, .note = "linear terms"}, text, strlen(text));
    check_bytes(&(small_file){text, MAXCUT, .refusal = "file:46:"}, text, strlen(text));
    (void)snprintf(end, 32, "7\t8\n7\t9\n");
    check_bytes(&(small_file){text, QUBO, .refusal = "file:46:"}, text, strlen(text));
}

static void test_negative_weight_is_written(void) {
    static const char text[] = "h 1 2 0\n-7 1 3 0\n6 -2 0\n";
    sg_instance *instance = NULL, *again = NULL;
    REQUIRE_OK(
        read_instance_bytes(text, strlen(text), "file", (sg_read_options){0}, &instance, &error));
    REQUIRE_OK(sg_instance_write(instance, SG_FORMAT_AUTO, "negative.wcnf", &error));
    REQUIRE_OK(sg_instance_read("negative.wcnf", NULL, &again, &error));
    CHECK(enumerate(again) == -7 && sg_instance_hard_clauses(again) == 1);
    CHECK(remove("negative.wcnf") == 0);
    sg_instance_free(instance);
    sg_instance_free(again);
}

static void test_encodings(void) {
    static const char text[] = "2 1\r\n1 2 7\r\n";
    for (size_t low = 0; low < 2; low++) {
        unsigned char wide[2 * sizeof text] = {(unsigned char)(0xff - low),
                                               (unsigned char)(0xfe + low)};
        for (size_t k = 0; text[k]; k++) {
            wide[2 + 2 * k + low] = (unsigned char)text[k];
        }
        check_bytes(&(small_file){"UTF-16", .best = 7}, wide, sizeof wide);
    }
    check_bytes(&(small_file){"a zero", .refusal = "file:2: a zero byte"}, "2 1\n1 2 7\0", 10);
}

/* Some CR LF falls across the end of a buffer, whatever its size. */
static void test_line_numbers_in_a_long_file(void) {
    enum {
        LINES = 70000
    };
    static const char line[] = "0 1 1\r\n";
    const size_t length = LINES * strlen(line);
    char *text = check_allocate(length, 1);
    for (size_t k = 0; k < length; k++) {
        text[k] = line[k % strlen(line)];
    }
    check_bytes(&(small_file){"long", ISING, .best = -LINES}, text, length);
    text[length - 3] = 'x';
    check_bytes(&(small_file){"long", ISING, .refusal = "file:70000:"}, text, length);
    free(text);
}

static void check_npy(const char *type, const char *shape, const char *items, size_t length,
                      small_file expected) {
    char bytes[256] = "\x93NUMPY\1\0\x76";
    (void)snprintf(bytes + 10, 118, "{'descr': '%s', 'fortran_order': False, 'shape': (%s), }",
                   type, shape);
    memcpy(bytes + 128, items, length);
    expected.text = type;
    expected.options.problem = SG_PROBLEM_QUBO;
    check_bytes(&expected, bytes, 128 + length);
}

static void test_npy(void) {
    check_npy("|i1", "2, 2", "\xff\3\0\xfe", 4, (small_file){.best = -2});
    check_npy(">i2", "1, 1", "\xfe\x00", 2, (small_file){.best = -512});
    check_npy("<f2", "1, 1", "\x00\xc1", 2, (small_file){.best = -2.5});
    check_npy("<f4", "1, 1", "\0\0\x20\xc0", 4, (small_file){.best = -2.5});
    check_npy(">f8", "1L, 1L", "\xc0\4\0\0\0\0\0\0", 8, (small_file){.best = -2.5});
    check_npy("|u1", "1, 1", "\xff", 1, (small_file){.best = 255, .options.sense = SG_MAXIMIZE});
    check_npy("<f4", "1, 1", "\0\0\xc0\x7f", 4, (small_file){.refusal = "NaN"});
    check_npy("|b1", "2, 2", "\1\1\1", 3, (small_file){.refusal = "4 entries promised, 3 found"});
    check_npy("|b1", "1, 1", "\1\1", 2, (small_file){.refusal = "more data"});
    check_npy("<f8", "1000000, 1000000", "", 0, (small_file){.refusal = "1000000000000 entries"});
    check_npy("|i1", "2, 3", "\5\7\xfd\7\7\1", 6, (small_file){.best = -2, .note = "is an edge"});
    check_npy("<f2", "1, 2", "\0\x38\0\0", 4, (small_file){.refusal = "whole numbers"});
    check_npy("|i1", "3, 4", "", 0, (small_file){.refusal = "transpose"});
    check_npy("<c16", "1, 1", "", 0, (small_file){.refusal = "dtype"});
    check_npy("<f8", "2, 2, 2", "", 0, (small_file){.refusal = "shape"});
}

int main(void) {
    for (size_t k = 0; k < sizeof lists / sizeof *lists; k++) {
        check_file(&lists[k]);
    }
    for (size_t k = 0; k < sizeof lookalikes / sizeof *lookalikes; k++) {
        check_file(&lookalikes[k]);
    }
    for (size_t k = 0; k < sizeof unnamed / sizeof *unnamed; k++) {
        check_file(&unnamed[k]);
    }
    for (size_t k = 0; k < sizeof described / sizeof *described; k++) {
        check_file(&described[k]);
    }
    for (size_t k = 0; k < sizeof programs / sizeof *programs; k++) {
        check_file(&programs[k]);
    }
    for (size_t k = 0; k < sizeof matrices / sizeof *matrices; k++) {
        check_file(&matrices[k]);
    }
    for (size_t k = 0; k < sizeof others / sizeof *others; k++) {
        check_file(&others[k]);
    }
    for (packing kind = PACK_GZIP; kind < PACKINGS; kind++) {
        test_packing(kind);
    }
    test_skippable_frames();
    test_linear_terms_after_many_pairs();
    test_negative_weight_is_written();
    test_encodings();
    test_line_numbers_in_a_long_file();
    test_npy();
    return check_summary();
}
