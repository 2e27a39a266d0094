# Max-Cut on regular graphs: our share beside the bound, and IAMP's rounds beside QAOA's depth
eval canvas(1000, 440)
degrees = "3 4 5 8"
depths = "1 2 3 6 12 17"
array qaoa[24]
array bound[4]
do for [d = 1:4] {
    eval lookup("bound[d]", "sparse-rounds-means", 'is("degree", word(degrees, d))', "bound")
    do for [i = 1:(d == 1 ? 6 : 5)] {
        eval published("qaoa[6 * d + i - 6]", "maxcut_" . word(degrees, d) . "_qaoa_" . word(depths, i))
    }
}
eval lookup("n", "sparse-maxcut-means", 'has("degree", 10)', "n")
eval panels(1, 2, 0)
set title "Max-Cut on random regular graphs"
set xrange [2.6:10.4]
set xlabel "degree"
set ylabel "share of the edges that are cut"
plot table("sparse-maxcut-means") using "degree":(where(has("n", n), "bound")) \
         with lines linestyle dashed title "one-step bound", \
     "" using "degree":(where(has("n", n), "share")):"share_error" \
         with yerrorbars linetype 1 title "auto", \
     "+" every ::::3 using (number_in(word(degrees, int($0) + 1))):(qaoa[6 * int($0) + 5]) \
         with points linetype 7 title "QAOA, depth 12"
set title "IAMP and QAOA, round for round"
set logscale xy
set xrange [0.85:50]
set yrange [0.005:0.3]
set xtics (1, 2, 5, 10, 20, 40)
set ytics (0.005, 0.01, 0.02, 0.05, 0.1, 0.2)
set xlabel "rounds: gradients, or the depth of QAOA"
set ylabel "shortfall from the one-step bound"
set key bottom left
plot for [d = 1:4:3] table("sparse-rounds-means") \
         using (column("steps") - 1):(bound[d] - where(is("degree", word(degrees, d)), "share")) \
         with linespoints linetype (d == 1 ? 1 : 2) title "IAMP, degree " . word(degrees, d), \
     for [d = 1:4:3] "+" every ::::(d == 1 ? 5 : 4) \
         using (number_in(word(depths, int($0) + 1))):(bound[d] - qaoa[6 * d + int($0) - 5]) \
         with linespoints linetype (d == 1 ? 1 : 2) dashtype (2, 4) pointtype 4 \
         title "QAOA, degree " . word(degrees, d)
unset multiplot
