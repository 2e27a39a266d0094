# Figure 5: the TAP free energy along runs of IAMP
eval canvas(1000, 780)
eval distinct("step_counts", "iamp-tap-energy-means", "1", "steps")
eval panels(2, 2, 1)
set xrange [0:1]
set xlabel "time t"
steps(i) = int(number_in(word(step_counts, i)))
run(i) = is("model", model) && has("steps", steps(i))

do for [model in "sk 3-spin"] {
    eval lookup("e_alg", "iamp-limits", 'is("model", model)', "e_alg")
    eval lookup("n", "iamp-tap-energy-means", 'is("model", model)', "n")
    eval lookup("instances", "iamp-tap-energy-means", 'is("model", model)', "instances")

    set title sprintf("%s, N = %d: %d instances", model_name(model), n, instances)
    set ylabel "TAP free energy per spin"
    set offsets 0, 0, graph 0.02, 0
    if (model eq "sk") { set key } else { unset key }
    plot for [i = 1:words(step_counts)] for [j = 0:int(instances) - 1] table("iamp-tap-energy") \
             using "t":(where(run(i) && has("instance", j), "free_energy")) \
             with lines linetype i linewidth 1.2 title (j == 0 ? sprintf("step δ = 1/%d", steps(i)) : ""), \
         e_alg linestyle dashed title "e_{alg}"
}

unset offsets
set ylabel "(TAP free energy per spin − e_{alg}) / δ"
do for [model in "sk 3-spin"] {
    eval lookup("e_alg", "iamp-limits", 'is("model", model)', "e_alg")
    set title model_name(model) . ": the mean gap, divided by the step"
    plot for [i = 1:words(step_counts)] table("iamp-tap-energy-means") \
             using "t":((where(run(i), "free_energy") - e_alg) * steps(i)) \
                   :(column("free_energy_error") * steps(i)) every 2 \
             with yerrorlines linetype i linewidth 1.2 pointsize 0.5
}
unset multiplot
