# Gradient flow of the spherical 3+4 model, from a random start and from beta_d
model = "3+4"
load "figures/common/spherical.gp"
eval published("e_cool", "spherical_e_cool")
eval canvas(1000, 460)
eval panels(1, 2, 1)
starts = "random beta_d"
start_title(k) = k == 1 ? "random start" : "start at β_d"
flow(k, step) = where(is("start", word(starts, k)) && has("step", step) && column("time") > 0, "energy")
set ylabel "energy per spin"

set title "Gradient flow, spherical ξ = x^3/2 + x^4/2"
set label 1 "e_{alg}" at graph 0.02, first e_alg offset 0, 0.6
set xlabel "time t"
set logscale x
set xrange [0.1:110]
set yrange [0:1.85]
plot for [k = 1:2] table("spherical-flow") using "time":(flow(k, 0.05)) \
     with lines linetype k, e_alg with lines linestyle dashed

unset logscale x
set title "Late times, and the extrapolated limits"
set xlabel "t^{−2/3}"
set xrange [-0.004:0.12]
set yrange [1.64:1.705]
set key
set rmargin at screen 0.87
set xtics 0.04
set label 1 at graph 1, first e_alg offset 0.5, 0.2
set label 2 "e_{cool}, published" at graph 1, first e_cool offset 0.5, 0
set label 3 "e_{th}" at graph 1, first e_th offset 0.5, 0
plot for [k = 1:2] table("spherical-flow") using (column("time")**(-2. / 3)):(flow(k, 0.1)) \
     with lines linetype k title start_title(k), \
     for [k = 1:2] table("spherical-flow-limits") \
     using (0):(where(is("start", word(starts, k)), "limit")):"limit_error" \
     with yerrorbars linetype k title (k == 1 ? "limit, random" : "limit, β_d"), \
     e_alg with lines linestyle dashed notitle, \
     e_cool with lines linestyle dash_dotted notitle, \
     e_th with lines linestyle dotted notitle
unset multiplot
