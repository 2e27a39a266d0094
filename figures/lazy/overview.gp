# IAMP on a million spins climbs to e_alg: the ground state of SK, and short of it for 3-spin
eval canvas(900, 340)
set multiplot layout 1,2 margins 0.09, 0.98, 0.17, 0.89 spacing 0.035
unset grid
set logscale x
set xrange [8:1200]
set yrange [0.655:0.83]
set xtics (10, 30, 100, 300, 1000) offset 0, 0.3
set ytics 0.04
set format y "%.2f"
set xlabel "steps of the algorithm (IAMP)" offset 0, 0.6
set ylabel "energy per spin, to be maximised"
set key bottom right
eval lookup("n", "lazy-steps-means", 'is("model", "sk")', "n")
spins = n == 1e6 ? "a million" : sprintf("%d", n)
run(model) = where(is("model", model) && has("field", 0) && is("method", "iamp"), "energy")

do for [model in "sk 3-spin"] {
    do for [name in "e_alg e_opt"] { eval lookup(name, "iamp-limits", 'is("model", model)', name) }
    if (model eq "sk") {
        set title "SK model: IAMP approaches the ground state" offset 0, -0.4
        set label 1 sprintf("e_{alg} = e_{opt} = %.4f", e_opt) at 9, e_opt offset 0, 0.75
        set label 2 "algorithmic threshold = ground state" at 9, e_opt offset 0, 1.8
    } else {
        set title "3-spin model: a gap remains"
        set label 1 sprintf("ground state e_{opt} = %.4f", e_opt) at 9, e_opt offset 0, 0.75
        set label 2 sprintf("threshold e_{alg} = %.4f", e_alg) at 9, e_alg offset 0, -0.55
        set object rectangle from graph 0, first e_alg to graph 1, first e_opt behind \
            fillcolor rgb "#FBE3D3" fillstyle solid noborder
        set label 3 "gap" at 100, (e_alg + e_opt) / 2 center offset 0, 0.15
        set label 4 "Error bars are smaller\nthan the points." at graph 0.98, 0.15 right textcolor rgb "#555555"
        set format y ""
        unset ylabel
        unset key
    }
    plot e_opt linetype 2 linewidth 1.5 notitle, e_alg linestyle dashed notitle, \
         table("lazy-steps-means") using "steps":(run(model)):"energy_error" \
             with yerrorbars linetype 1 linewidth 1 pointsize 0.9 notitle, \
         keyentry with points linetype 1 pointsize 0.9 title "runs on " . spins . " spins", \
         table("iamp-evolution") using "steps":(run(model)) \
             with lines linetype 1 linewidth 1.5 title "theory (state evolution)"
}
unset multiplot
