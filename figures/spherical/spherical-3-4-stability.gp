# Figure 8: the stability criterion g(t) of the spherical 3+4 model
model = "3+4"
load "figures/common/spherical.gp"
eval canvas(560, 400)
set title "Spherical, ξ = x^3/2 + x^4/2"
set xlabel "overlap t"
set ylabel "stability criterion g(t)"
set xrange [0:1]
set xzeroaxis linestyle dotted
set key bottom right
plot for [k = 1:5] table("spherical-stability") using "t":(on_curve(word(curves, k), "g")) \
     with lines linetype k title curve_titles[k]
