# Figure 3: the energy that IAMP reaches, against the size and the step
eval canvas(1000, 900)
eval panels(2, 2, 4)
set ylabel offset 0.5, 0
set format y "%.3f"
medians = table("iamp-energy-medians")

do for [energy in "rounded unrounded"] {
do for [model in "sk 3-spin"] {
    chosen = 'is("model", model) && is("energy", energy) && is("fit", "paper")'
    do for [name in "e0 e0_error a beta1 beta2"] {
        eval lookup(name, "iamp-energy-fit", chosen, name)
    }
    do for [name in "e0 beta1 beta2"] {
        eval published("paper_" . name, model . "_fit_" . name)
    }
    eval lookup("e_alg", "iamp-limits", 'is("model", model)', "e_alg")
    eval distinct("sizes", "iamp-energy-medians", 'is("model", model)', "n")
    ours(x, k) = e0 + beta1 * x + beta2 * k * x**(1 / a)
    papers(x, k) = paper_e0 + paper_beta1 * x + paper_beta2 * k * x**(1 / a)

    set title model_name(model) . (energy eq "rounded" ? ": the solution" : ": before rounding")
    set xlabel (model eq "sk" ? "N^{−2/3}, for N spins" : "1/N, for N spins")
    set ylabel (energy eq "rounded" ? "median of H(σ)/N" : "median of H(m)/N")
    right = 1.06 * number_in(word(sizes, 1))**-a
    set xrange [-0.02 * right:right]
    set xtics autofreq
    if (right < 0.003) { set xtics 0.001 }
    set offsets 0, 0, graph 0.04, graph 0.04
    set label 1 sprintf("limit e_0 = %.4f ± %.4f", e0, e0_error) at graph 0.04, 0.07
    if (model ne "sk" && energy ne "rounded") { set key }
    plot for [k = 1:4] medians \
             using (column("n")**-a):(where(is("model", model) && has("k", k), energy . "_energy")) \
                   :(column(energy . "_energy_error")) \
             with yerrorbars linetype k linewidth 1.2 title sprintf("step δ = %d/N", k), \
         for [k = 1:4] (x < 0 ? NaN : ours(x, k)) linetype k linewidth 1.2 notitle, \
         "+" using (0):(e0):(e0_error) every ::0::0 with yerrorbars linetype 7 linewidth 1.2 \
             title "our fitted limit e_0", \
         for [k = 1:4:3] (x < 0 ? NaN : papers(x, k)) linestyle dashed \
             title (k == 1 ? "the paper's fit, δ = 1/N and 4/N" : ""), \
         e_alg linestyle dotted title "e_{alg}"
}
}
unset multiplot
