# Glauber dynamics and simulated annealing against IAMP on 3-spin
eval canvas(1000, 520)
eval lookup("e_alg", "iamp-limits", 'is("model", "3-spin")', "e_alg")
eval lookup("e_opt", "iamp-limits", 'is("model", "3-spin")', "e_opt")
eval published("e_glauber", "3-spin_e_glauber")
eval distinct("sizes", "iamp-dynamics-means", "1", "n")
largest = int(number_in(word(sizes, words(sizes))))
methods = "iamp anneal glauber-0.64 glauber-0.2"
titles = "IAMP annealing 'Glauber, T = 0.64' 'Glauber, T = 0.2'"
means = table("iamp-dynamics-means")
levels = "e_opt linestyle dash_dotted notitle, e_alg linestyle dashed notitle, e_glauber linestyle dotted notitle"
set label "e_{opt}" at graph 0.02, first e_opt offset 0, 0.75
set label "e_{alg}" at graph 0.02, first e_alg offset 0, 0.75
set label sprintf("%.3f, conjectured for Glauber", e_glauber) at graph 0.02, first e_glauber offset 0, 0.7
eval panels(1, 2, 2)
set yrange [0.68:0.825]
set logscale x
set ylabel "mean energy per spin"

set title sprintf("3-spin against work, at N = %d", largest)
set xlabel "gradients or sweeps"
set xrange [22:140000]
set format x "10^{%T}"
plot for [i = 1:4] means \
         using "steps":(where(is("method", word(methods, i)) && has("n", largest), "energy")) \
               :"energy_error" with yerrorlines linetype i linewidth 1.5, \
     @levels

set title "Against size, at 1000 gradients or sweeps"
set xlabel "spins N"
set xrange [0.85 * number_in(word(sizes, 1)):1.15 * largest]
set xtics ()
set for [n in sizes] xtics add (n int(n))
set key
plot for [i = 1:4] means \
         using "n":(where(is("method", word(methods, i)) && has("steps", 1000), "energy")) \
               :"energy_error" with yerrorlines linetype i linewidth 1.5 title word(titles, i), \
     means using "n":(where(is("method", "anneal") && has("steps", 10000), "energy")):"energy_error" \
         with yerrorlines linetype 5 linewidth 1.5 title "annealing, 10000 sweeps", \
     @levels
unset multiplot
