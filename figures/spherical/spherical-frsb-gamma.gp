# Figure 10: the local optima gamma(t) of the spherical FRSB-1G model
model = "frsb-1g"
load "figures/common/spherical.gp"
eval canvas(560, 400)
set title "Spherical, ξ = x^2/20 + x^3/6 + x^{32}/992"
set xlabel "overlap t"
set ylabel "local optimum γ_μ(t)"
set xrange [0.8:1]
set xtics 0.05
set yrange [0:5.5]
set key top left
plot for [k = 2:4] table("spherical-stability") using "t":(on_curve(word(curves, k), "gamma")) \
     with lines linetype k title curve_titles[k]
