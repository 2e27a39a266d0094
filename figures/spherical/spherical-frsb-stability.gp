# Figure 11: the stability criterion g(t) of the spherical FRSB-1G model, with a zoom near t_*
model = "frsb-1g"
load "figures/common/spherical.gp"
eval canvas(960, 400)
set multiplot layout 1,2 title "Spherical, ξ = x^2/20 + x^3/6 + x^{32}/992"
set xlabel "overlap t"
set ylabel "stability criterion g(t)"
set xzeroaxis linestyle dotted
set xrange [0:1]
set yrange [-0.016:0.009]
set key bottom right
plot for [k = 1:4] table("spherical-stability") using "t":(on_curve(word(curves, k), "g")) \
     with lines linetype k title curve_titles[k]
set ylabel "stability criterion g(t) × 10^5"
set xrange [0.7:0.95]
set yrange [-8:8]
plot for [k in "8 7 6 4"] table("spherical-stability") \
     using "t":(1e5 * on_curve(word(curves, int(k)), "g")) \
     with lines linetype (k == 4 ? 4 : k - 1) title curve_titles[int(k)]
unset multiplot
