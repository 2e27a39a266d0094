# IAMP in 200 steps against N, lazy and stored: its energy, and the overlaps of its starts
eval canvas(1000, 440)
array models[2] = ["sk", "3-spin"]
array titles[2] = ["SK", "3-spin"]
do for [name in "e0 a a_error b"] {
    eval sprintf("array %s[2]", name)
    do for [i = 1:2] {
        eval lookup(name . "[i]", "lazy-sizes-fit", 'is("model", models[i]) && is("sizes", "all")', name)
    }
}
eval panels(1, 2, 0)
set logscale xy
set format x "10^{%L}"
set xlabel "spins N"

set title "The energy of IAMP in 200 steps"
set ylabel "shortfall from the fitted limit, per spin"
set key top right
set yrange [1e-5:1]
set format y "10^{%L}"
set xrange [300:1.6e6]
shortfall(i, kind) = e0[i] - where(is("model", models[i]) && is("kind", kind), "energy")
plot for [i = 1:2] table("lazy-sizes-means") using "n":(shortfall(i, "lazy")):"energy_error" \
         with yerrorbars linetype i linewidth 1.2 \
         title sprintf("%s, lazy", titles[i]), \
     for [i = 1:2] table("lazy-sizes-means") \
         using (1.12 * column("n")):(shortfall(i, "stored")):"energy_error" \
         with yerrorbars linetype i linewidth 1.2 pointtype 8 - 2 * i title titles[i] . ", stored", \
     for [i = 1:2] b[i] * x**-a[i] linetype i linewidth 1.2 \
         title "slope −" . plus_minus(a[i], a_error[i])

set title "The overlaps of independent starts on SK"
set key bottom left
set ylabel "standard deviation of the overlap"
set yrange [0.005:0.5]
set format y "%g"
set ytics (0.01, 0.02, 0.05, 0.1, 0.2, 0.5)
do for [name in "c alpha alpha_error"] {
    eval lookup(name, "iamp-overlaps-fit", 'is("sample", "lazy")', name)
}
eval published("paper_alpha", "overlap_exponent")
plot table("iamp-overlaps-fit") using "n":(where(is("sample", "lazy"), "width")):"width_error" \
         with yerrorbars linetype 1 linewidth 1.2 title "lazy instances", \
     table("iamp-overlaps-fit") using "n":(where(is("sample", "many"), "width")):"width_error" \
         with yerrorbars linetype 1 linewidth 1.2 pointtype 6 title "stored instances", \
     exp(c) * x**-alpha linetype 1 linewidth 1.2 title "slope −" . plus_minus(alpha, alpha_error), \
     exp(c) * 4000**(paper_alpha - alpha) * x**-paper_alpha linestyle dashed \
         title sprintf("the paper's slope, −%.2f", paper_alpha)
unset multiplot
