# Each one-thread benchmark against the limits of arithmetic and of bandwidth, measured in its run.
eval canvas(980, 560)
bench = table("bench")
eval lookup("unused", "bench", "1", "seconds")

# The best rate of each limit's probes. A machine without 16-bit products has no such roof.
limits = "fma/double fma/float fma/int16 read/memory read/l3 read/l2"
array rate[6]
begins(prefix) = strstrt(strcol("case"), prefix) == 1
do for [i = 1:6] {
    stats bench using (begins("limit/" . word(limits, i)) ? \
                       number_in(strcol(i <= 3 ? "gflop_per_s" : "gb_per_s")) : 0) nooutput
    rate[i] = STATS_max
}
top = rate[3] > rate[2] ? rate[3] : rate[2]

drawn(dummy) = !begins("limit/") && has("threads", 1) && column("bytes") > 0 && column("flops") > 0
subject(name) = strstrt(name, "/") ? name[1:strstrt(name, "/") - 1] : name
subjects = ""
stats bench using (name = subject(strcol("case")), \
    subjects = drawn(0) && !strstrt(subjects . " ", " " . name . " ") ? subjects . " " . name : subjects, \
    1) nooutput

set title "The benchmarks on one thread, and the limits of the machine"
set logscale xy
set xrange [0.1:1000]
set yrange [* < 1 : 2 * top]
set xlabel "operations per byte"
set ylabel "10⁹ operations per second"
set key outside right top noenhanced

do for [i = 1:3] {
    if (rate[i] > 0) {
        set arrow from rate[i] / rate[6], rate[i] to 1000, rate[i] nohead linestyle dashed
        set label sprintf("peak for %s: %.0f", word("double float int16", i), rate[i]) \
            at 1000, rate[i] right offset 0, 0.6 font ",11"
    }
}
roof(x, bandwidth) = x * bandwidth <= top ? x * bandwidth : NaN

plot for [i = 6:4:-1] roof(x, rate[i]) with lines linestyle (i == 4 ? dashed : i == 5 ? dash_dotted : dotted) \
         title sprintf("%s, %.0f GB/s", word("memory 'L3 cache' 'L2 cache'", i - 3), rate[i]), \
     for [i = 1:words(subjects)] bench \
         using (column("flops") / column("bytes")):(where(drawn(0) && \
             subject(strcol("case")) eq word(subjects, i), "gflop_per_s")) \
         with points linetype i title word(subjects, i)
