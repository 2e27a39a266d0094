# Parisi's order parameter q(x) of the SK model
eval canvas(640, 440)
set title "Parisi's order parameter for SK"
set xlabel "cumulative probability x"
set ylabel "overlap q(x)"
set xrange [0:1]
set yrange [0:1.02]
set key outside right top
temperatures = "0.1 0.2 0.4 0.6 0.8"
overlap(i) = where(has("temperature", number_in(word(temperatures, i))), "q")
plot for [i = 1:words(temperatures)] table("sk-overlaps") using "x":(overlap(i)) \
         with lines linetype i notitle, \
     for [i = 1:words(temperatures)] table("sk-overlaps") every 5 using "x":(overlap(i)):"q_change" \
         with yerrorbars linetype i pointsize 0.6 title "T = " . word(temperatures, i)
