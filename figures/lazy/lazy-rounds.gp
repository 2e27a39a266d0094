# The methods that take only gradients against their number, beside QAOA against its depth
eval canvas(1000, 520)
array methods[5] = ["iamp", "iamp-uneven", "tap", "bsb", "dsb"]
array titles[5] = ["IAMP", "IAMP, uneven steps", "TAP", "ballistic bifurcation", "discrete bifurcation"]
array qaoa[9]
eval lookup("n", "lazy-rounds-means", 'is("method", "bsb")', "n")
eval panels(1, 2, 2)
set logscale xy
set xrange [0.85:120]
set yrange [0.004:0.7]
set xtics (1, 2, 5, 10, 20, 50, 100)
set ytics (0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5)
set xlabel "rounds: gradients, or the depth of QAOA"
set ylabel "shortfall e_{alg} − H(σ)/N"
do for [model in "sk 3-spin"] {
    depths = "1 2 3 5 10 20 30 40 " . (model eq "sk" ? "62" : "61")
    do for [i = 1:9] {
        eval published("qaoa[i]", model . "_qaoa_" . word(depths, i))
    }
    eval lookup("e_alg", "iamp-limits", 'is("model", model)', "e_alg")
    set title model_name(model)
    if (model ne "sk") { set key }
    plot for [i = 1:5] table("lazy-rounds-means") \
             using "gradients":(e_alg - where(is("model", model) && is("method", methods[i]) && \
                                              has("n", n), "energy")):"energy_error" \
             with yerrorlines linetype i linewidth 1.2 pointsize 0.7 title titles[i], \
         "+" every ::::8 using (number_in(word(depths, int($0) + 1))):(e_alg - qaoa[int($0) + 1]) \
             with linespoints linetype 7 title "QAOA, published"
}
unset multiplot
