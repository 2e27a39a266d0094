# How fast IAMP on 3-spin nears e_alg: the paper's 1/N against a fitted exponent
eval canvas(680, 480)
eval lookup("e_alg", "iamp-limits", 'is("model", "3-spin")', "e_alg")
eval distinct("sizes", "iamp-energy-medians", 'is("model", "3-spin")', "n")
chosen = 'is("model", "3-spin") && is("energy", "rounded") && is("fit", "through-e-alg")'
do for [name in "a a_error beta1 beta2"] {
    eval lookup(name, "iamp-energy-fit", chosen, name)
}
do for [name in "beta1 beta2"] {
    eval published("paper_" . name, "3-spin_fit_" . name)
}

set logscale xy
set xrange [0.85 * number_in(word(sizes, 1)):1.15 * number_in(word(sizes, words(sizes)))]
set xtics ()
set for [n in sizes] xtics add (n int(n))
set ytics (0.002, 0.005, 0.01, 0.02, 0.03, 0.05, 0.1, 0.2)
set title "The shortfall of IAMP on 3-spin, with fits of N^{−a}"
set xlabel "spins N"
set ylabel "e_{alg} − median of H(σ)/N"
set key bottom left
plot for [k = 1:4] table("iamp-energy-medians") \
         using (column("n") * (1 + 0.008 * (k - 2.5))) \
               :(e_alg - where(is("model", "3-spin") && has("k", k), "rounded_energy")) \
               :"rounded_energy_error" \
         with yerrorbars linetype k linewidth 1.2 title sprintf("step δ = %d/N", k), \
     -beta1 * x**-a - beta2 / x linetype 1 title "our fit at δ = 1/N: a = " . plus_minus(a, a_error), \
     -(paper_beta1 + paper_beta2) / x linestyle dashed title "the paper's fit: a = 1"
