# Figure 7: Psi and the complexity of the spherical 3+4 model
model = "3+4"
load "figures/common/spherical.gp"
eval canvas(960, 400)
set multiplot layout 1,2 title "Spherical, ξ = x^3/2 + x^4/2"
set xrange [0.35:0.95]
set yrange [1.67:1.82]
set key top center
eval plot_psi
set key top right
set xrange [1.685:1.74]
set yrange [0:0.034]
eval plot_complexity
unset multiplot
