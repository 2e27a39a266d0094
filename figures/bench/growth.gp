# Time and memory of the benchmarks against their size, with the slope of N² beside them.
eval canvas(1000, 480)
bench = table("bench")
eval lookup("unused", "bench", "1", "seconds")

series = ""
stats bench using (name = strcol("series"), \
    series = name ne "" && !strstrt(series, '"' . name . '"') ? series . ' "' . name . '"' : series, \
    1) nooutput

eval panels(1, 2, 2)
set logscale xy
set format xy "10^{%L}"
set xlabel "spins N"
do for [quantity in "seconds memory_bytes"] {
    set ylabel (quantity eq "seconds" ? "time (s)" : "memory (bytes)")
    set title (quantity eq "seconds" ? "Time" : "Memory")
    if (quantity ne "seconds") { set key }
    # The guide runs beside the first series, at half its height.
    first = 'is("series", word(series, 1))'
    eval lookup("anchor_size", "bench", first, "size")
    eval lookup("anchor", "bench", first, quantity)
    plot for [i = 1:words(series)] bench using "size":(where(is("series", word(series, i)), quantity)) \
             smooth unique with linespoints linetype i title word(series, i) noenhanced, \
         bench using "size":(is("series", word(series, 1)) ? anchor / 2 * (column("size") / anchor_size)**2 : NaN) \
             smooth unique with lines linestyle dashed title "slope of N²"
}
unset multiplot
