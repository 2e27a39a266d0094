# Figure 6: the error in the TAP equations along runs of IAMP
eval canvas(1000, 450)
eval distinct("step_counts", "iamp-tap-residual-means", "1", "steps")
eval lookup("n", "iamp-tap-residual-means", "1", "n")
eval lookup("instances", "iamp-tap-residual-means", "1", "instances")
eval panels(1, 2, 1)
set xrange [0:1]
set yrange [0:*]
set xlabel "time t"
steps(i) = int(number_in(word(step_counts, i)))

set title sprintf("Error in the TAP equations: SK, N = %d, %d instances", n, instances)
set ylabel "|m^t − F(m^t; t)|^2 / N"
plot for [i = 1:words(step_counts)] for [j = 0:int(instances) - 1] table("iamp-tap-residual") \
         using "t":(where(has("steps", steps(i)) && has("instance", j), "residual")) \
         with lines linetype i linewidth 1.2

set title "The mean error, divided by the step"
set key
set ylabel "|m^t − F(m^t; t)|^2 / (N δ)"
plot for [i = 1:words(step_counts)] table("iamp-tap-residual-means") \
         using "t":(where(has("steps", steps(i)), "residual") * steps(i)) \
               :(column("residual_error") * steps(i)) every 2 \
         with yerrorlines linetype i linewidth 1.2 pointsize 0.5 title sprintf("step δ = 1/%d", steps(i))
unset multiplot
