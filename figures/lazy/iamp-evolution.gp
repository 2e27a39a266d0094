# State evolution converges to e_alg, and runs on a million spins follow it
eval canvas(1000, 460)
array models[5] = ["sk", "3-spin", "4-spin", "5-spin", "6-spin"]
curve(i) = is("model", models[i]) && has("field", 0) && is("method", "iamp")
array e_alg[5]
do for [i = 1:5] { eval lookup("e_alg[i]", "lazy-steps-fit", 'curve(i)', "e_alg") }
eval lookup("last", "iamp-evolution", "curve(1)", "steps")
shortfall(i) = e_alg[i] - where(curve(i), "energy")
at_end(dummy) = where(has("steps", last), "steps")
eval panels(1, 2, 1)
set xlabel "steps K"
set logscale x
set xrange [8:3000]
set xtics (10, 32, 128, 512)

# The other models lie between these two, too close to tell apart.
set title "The shortfall falls as 1/K"
set ylabel "shortfall e_{alg} − H(σ)/N"
set logscale y
set yrange [5e-4:0.3]
set format y "%g"
plot for [i = 1:5:4] table("iamp-evolution") using "steps":(shortfall(i)) with lines linetype i linewidth 1.5, \
     for [i = 1:5:4] table("iamp-evolution") using (at_end(0)):(shortfall(i)):(model_name(models[i])) \
         with labels left offset 0.5, 0, \
     for [i = 1:5:4] table("lazy-steps-means") using "steps":(shortfall(i)) with points linetype i

set title "Multiplied by K, it levels off in each model"
set ylabel "K × shortfall"
unset logscale y
set yrange [0.8:2.6]
set key
plot for [i = 1:5] table("iamp-evolution") using "steps":(column("steps") * shortfall(i)) \
         with lines linetype i linewidth 1.5 notitle, \
     for [i = 1:5] table("iamp-evolution") \
         using (at_end(0)):(last * shortfall(i)):(model_name(models[i])) with labels left offset 0.5, 0 notitle, \
     for [i = 1:5] table("lazy-steps-means") \
         using "steps":(column("steps") * shortfall(i)):(column("steps") * column("energy_error")) \
         with yerrorbars linetype i linewidth 1.2 notitle, \
     keyentry with lines linetype 7 linewidth 1.5 title "state evolution", \
     keyentry with points linetype 7 pointtype 7 title "runs of IAMP"
unset multiplot
