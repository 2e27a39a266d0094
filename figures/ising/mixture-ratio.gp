# The ratio e_alg / e_opt along the 2+3 and 2+4 families
eval canvas(960, 720)
set multiplot layout 2,2
set lmargin 11
set xrange [0:1]
set xlabel "weight a of the higher degree"
cell(spins, p, name) = where(is("spins", spins) && has("p", p), name)
spins(i) = word("ising spherical", i)
legend(i) = word("Ising spherical", i)

set ylabel "e_{alg} / e_{opt}"
set key bottom left
do for [p = 3:4] {
    set title sprintf("ξ = ((1 − a) x^2 + a x^%d) / 2", p)
    plot for [i = 1:2] table("mixture-ratio") using "a":(cell(spins(i), p, "ratio")) \
        with linespoints linetype i pointsize 0.5 title legend(i)
}

# Only where the difference is larger than its error.
shortfall(spins, p) = (ratio = cell(spins, p, "ratio"), 1 - ratio > column("ratio_error") ? 1 - ratio : NaN)
unset title
set ylabel "1 − e_{alg} / e_{opt}"
set logscale y
set format y "10^{%T}"
set yrange [1e-9:0.1]
set key bottom right
do for [p = 3:4] {
    plot for [i = 1:2] table("mixture-ratio") using "a":(shortfall(spins(i), p)):"ratio_error" \
        with yerrorlines linetype i pointsize 0.5 title legend(i)
}
unset multiplot
