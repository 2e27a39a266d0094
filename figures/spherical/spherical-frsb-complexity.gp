# Figure 9: Psi and the complexity of the spherical FRSB-1G model
model = "frsb-1g"
load "figures/common/spherical.gp"
eval canvas(960, 400)
set multiplot layout 1,2 title "Spherical, ξ = x^2/20 + x^3/6 + x^{32}/992"
set key top left
set xrange [0.95:1.35]
set yrange [0.757:0.772]
set xtics 0.1
eval plot_psi
set key top right width -3
set xrange [0.7585:0.766]
set yrange [0:0.008]
set xtics 0.002
eval plot_complexity
unset multiplot
