# Branching: the overlap of solutions that part at time t0, and a tree of depth 3
eval canvas(1040, 500)
eval distinct("sizes", "iamp-branching-means", "1", "n")
eval distinct("step_counts", "iamp-branching-means", "1", "steps")
eval lookup("tree_size", "iamp-tree-means", "1", "n")
eval lookup("trees", "iamp-tree-means", "1", "instances")
eval panels(1, 2, 2)

set title "Runs on SK that branch once"
set xrange [0:1]
set yrange [0:1]
set xlabel "branching time t_0"
set ylabel "overlap of two solutions"
set key
curve(i, j) = is("n", word(sizes, i)) && is("steps", word(step_counts, j))
plot for [j = 1:2] for [i = 1:2] table("iamp-branching-means") \
         using "t0":(where(curve(i, j), "overlap")):"overlap_error" \
         with yerrorlines linetype 2 * j + i - 2 linewidth 1.2 \
         title sprintf("δ = 1/%s, N = %s", word(step_counts, j), word(sizes, i)), \
     x linestyle dashed title "overlap = t_0"

set title sprintf("Branching at 0.25, 0.5 and 0.75 (N = %d, δ = 1/40)", tree_size)
set rmargin at screen 0.9
set xrange [0.5:8.5]
set yrange [8.5:0.5]
set cbrange [0:1]
set xtics 1
set ytics 1
set xlabel "leaf"
set ylabel "leaf"
set cblabel sprintf("overlap, mean of %d instances", trees)
set style fill solid noborder
unset grid
unset key
plot table("iamp-tree-means") using (column("leaf") + 1):(column("other_leaf") + 1):(0.5):(0.5):"overlap" \
         with boxxyerror linecolor palette, \
     "" using (column("leaf") + 1):(column("other_leaf") + 1):(sprintf("%.2f", column("overlap"))) \
              :(column("overlap") > 0.6 ? 0x000000 : 0xFFFFFF) \
         with labels textcolor rgb variable font ",11"
unset multiplot
