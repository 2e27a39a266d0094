# Sampled SK instances against Parisi's solution: the means against N, and P(q) at beta = 2
eval canvas(1200, 420)
eval panels(1, 3, 0)
betas = "0.5 1.5 2"
set xlabel "N^{−2/3}, for N spins"
set xtics 0.05
set xrange [0:*]
set autoscale xfixmax
set offsets 0, graph 0.04, 0, 0
set key bottom left
do for [quantity in "free_energy energy"] {
    do for [i = 1:3] {
        chosen = sprintf('has("beta", %s) && is("quantity", "%s")', word(betas, i), quantity)
        do for [name in "exponent limit slope parisi"] {
            eval lookup(name . i, "sk-sampling-fit", chosen, name)
        }
    }
    of(name, i) = value(name . i)
    sampled(i) = has("beta", number_in(word(betas, i))) && is("quantity", quantity) && column("n") > 0
    set title "The " . (quantity eq "energy" ? "energy" : "free energy") . " of SK"
    set ylabel (quantity eq "energy" ? "energy" : "free energy") . " per spin, less Parisi's"
    plot for [i = 1:3] table("sk-sampling") \
             using (column("n") > 0 ? column("n")**(-2. / 3) : NaN) \
                   :(where(sampled(i), "value") - of("parisi", i)):"value_error" \
             with yerrorbars linetype i title "β = " . word(betas, i), \
         for [i = 1:3] of("limit", i) - of("parisi", i) + of("slope", i) * x**(1.5 * of("exponent", i)) \
             linetype i linewidth 1.2 notitle
}

eval distinct("sizes", "sk-sampling", 'column("n") > 0', "n")
atom = 'has("beta", 2) && is("quantity", "atom")'
eval lookup("q_ea", "sk-sampling", atom, "q")
eval lookup("weight", "sk-sampling", atom, "value")
density(n) = where(has("beta", 2) && has("n", n) && is("quantity", "density"), "value")
set title "The overlaps at β = 2"
unset offsets
set xtics 0.2
set xlabel "overlap |q|"
set ylabel "density P(|q|)"
set xrange [0:1]
set yrange [0:*]
set key top left
set arrow from q_ea, graph 0 to q_ea, graph 0.92 linetype 7
set label sprintf("weight %.3f", weight) at q_ea, graph 0.96 center offset 2, 0
plot for [i = 3:words(sizes)] table("sk-sampling") using "q":(density(number_in(word(sizes, i)))):"value_error" \
         with yerrorbars linetype i + 1 title "N = " . word(sizes, i), \
     table("sk-sampling") using "q":(density(0)) with lines linetype 7 title "Parisi"
unset multiplot
