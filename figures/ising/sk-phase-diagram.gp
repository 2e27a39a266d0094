# The phase diagram of the SK model in a field
eval canvas(560, 440)
set title "The SK model in a field"
set xlabel "temperature T"
set ylabel "field h"
set xrange [0:1.2]
set yrange [0:3]
set key top right
set label "spin glass\n(full replica\nsymmetry breaking)" at 0.26, 0.6 center front
set label "paramagnet\n(replica symmetric)" at 0.75, 1.5 center front
plot table("sk-phase-diagram") using "T_AT":"field" with filledcurves x=0 fillcolor rgb "#D6E8F3" notitle, \
     table("sk-phase-diagram") using "T_AT":"field" with lines linetype 1 title "de Almeida–Thouless line"
