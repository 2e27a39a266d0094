# IAMP on a million spins against its steps, and the limit of many steps
eval canvas(1000, 530)
array models[7] = ["sk", "3-spin", "4-spin", "x^2/4+x^4/4", "sk", "3-spin", "4-spin"]
array titles[7] = ["SK", "3-spin", "4-spin", "x²/4 + x⁴/4", "SK, h = 0.5", "spherical 3-spin, h = 0.5", \
                   "4-spin, uneven steps"]
curve(i) = is("model", models[i]) && has("field", i == 5 || i == 6 ? 0.5 : 0) && \
           is("method", "iamp-uneven") == (i == 7)
do for [name in "e_alg e0 e0_error a b c"] {
    eval sprintf("array %s[7]", name)
    do for [i = 1:7] {
        eval lookup(name . "[i]", "lazy-steps-fit", \
                    'curve(i) && has("terms", 4) && has("least_steps", 10)', name)
    }
}
fitted(i, x) = e0[i] - a[i] * x - b[i] * x**1.5 - c[i] * x**2
eval panels(1, 2, 3)

set title "Runs of IAMP, and their fits"
set xlabel "steps K"
set ylabel "K × shortfall, K (e_{alg} − H(σ)/N)"
set logscale x
set xrange [9:290]
set yrange [0:2]
set xtics (10, 16, 32, 64, 128, 256)
set key
plot for [i = 1:7] table("lazy-steps-means") \
         using "steps":(column("steps") * (e_alg[i] - where(curve(i), "energy"))) \
               :(column("steps") * column("energy_error")) \
         with yerrorbars linetype i linewidth 1.2 title titles[i], \
     for [i = 1:7] x * (e_alg[i] - fitted(i, 1 / x)) linetype i linewidth 1.2 notitle

set title "The fitted limits (rings), with the term a/K taken out"
set xlabel "1/K"
set ylabel "H(σ)/N + a/K − e_{alg}, in units of 10⁻⁴"
unset logscale
set xrange [-0.002:0.034]
set yrange [-2:11]
set xtics ("0" 0, "1/128" 1 / 128., "1/64" 1 / 64., "1/32" 1 / 32.)
eval published("paper_e_alg", "3-spin_e_alg")
unset key
paper_level = 1e4 * (paper_e_alg - e_alg[2])
set label "e_{alg}" at graph 1, first 0 right offset 0, 0.7
set label "the paper's 3-spin e_{alg}" at graph 0.02, first paper_level offset 0, 0.7
shown(i, x, energy) = 1e4 * (energy + a[i] * x - e_alg[i])
plot for [i = 1:2] table("lazy-steps-means") \
         using (1 / column("steps")):(shown(i, 1 / column("steps"), where(curve(i), "energy"))) \
               :(1e4 * column("energy_error")) \
         with yerrorbars linetype i linewidth 1.2, \
     for [i = 1:2] x < 0 ? NaN : shown(i, x, fitted(i, x)) linetype i linewidth 1.2 notitle, \
     for [i = 1:2] "+" every ::::0 using (0.0004 * (2 * i - 3)):(shown(i, 0, e0[i])):(1e4 * e0_error[i]) \
         with yerrorbars linetype i linewidth 2 pointtype 6 notitle, \
     0 linestyle dotted, paper_level linestyle dashed
unset multiplot
