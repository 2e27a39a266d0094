# A sweep, for `spinglass threshold --sweep --plot`
# Given: heading, swept (the first column's label), geometric, upper_label, and upper and lower,
# which list the columns of the two panels. lower may be empty. In a grid, second labels the second
# column, which has period values; each gets a curve of its own colour.
panel_count = words(lower) > 0 ? 2 : 1
eval canvas(680, 140 + 320 * panel_count)
set multiplot layout panel_count,1
set lmargin 14
set key below center height 1 noenhanced
explained(name) = name eq "beta" ? "inverse temperature beta" : name eq "h" ? "field h" : \
    name eq "mu" ? "Parisi parameter mu" : name eq "ratio" ? "ratio e_alg / e_opt" : \
    name eq "q_ea" ? "overlap q_ea" : name
set xlabel explained(swept) noenhanced
set palette defined (0 "#0072b2", 1 "#009e73", 2 "#d55e00")
if (geometric) { set logscale x 2 }

# gnuplot complains of a range without width, as a constant column has.
widen(low, high) = high - low > 1e-6 * abs(high) ? 0.05 * (high - low) : high == 0 ? 1 : 1e-3 * abs(high)
stats [*:*][*:*] table("sweep") using 1 nooutput name "X"
if (geometric) { set xrange [X_min / 1.05:X_max * 1.05] } else {
    set xrange [X_min - widen(X_min, X_max) / 2:X_max + widen(X_min, X_max) / 2]
}

do for [panel = 1:panel_count] {
    names = panel == 1 ? upper : lower
    low = 1e308; high = -1e308
    do for [name in names] {
        stats [*:*][*:*] table("sweep") using (column(name)) nooutput name "Y"
        low = Y_min < low ? Y_min : low
        high = Y_max > high ? Y_max : high
    }
    set yrange [low - widen(low, high):high + widen(low, high)]
    set title (panel == 1 ? heading : "") noenhanced \
        font sprintf(",%d", strlen(heading) > 64 ? 830 / strlen(heading) : 13)
    set ylabel (panel == 1 ? upper_label : \
        explained(word(names, 1)) . (words(names) > 1 ? ", " . explained(word(names, 2)) : "")) noenhanced
    if (period > 1) {
        set cblabel explained(second) noenhanced
        stats [*:*][*:*] table("sweep") using 2 nooutput name "C"
        set cbrange [C_min - widen(C_min, C_max):C_max + widen(C_min, C_max)]
        plot for [i = 1:words(names)] for [k = 0:period - 1] table("sweep") every period::k \
            using 1:(column(word(names, i))):2 with linespoints linecolor palette dashtype i \
            pointtype 5 + i title (k == 0 ? word(names, i) : "")
    } else {
        plot for [i = 1:words(names)] table("sweep") using 1:(column(word(names, i))) \
            with linespoints linetype i + 2 * (panel - 1) pointsize (i == 1 ? 1.3 : 0.8) title word(names, i)
    }
}
unset multiplot
