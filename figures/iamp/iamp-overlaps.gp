# Figure 4: overlaps between independent starts of IAMP on one SK Hamiltonian
eval canvas(1000, 480)
eval distinct("sizes", "iamp-overlaps-fit", 'is("sample", "paper")', "n")
eval lookup("instances", "iamp-overlaps-fit", 'is("sample", "paper")', "instances")
eval published("paper_alpha", "overlap_exponent")
smallest = int(number_in(word(sizes, 1)))
largest = int(number_in(word(sizes, words(sizes))))
array c[3]
array alpha[3]
array alpha_error[3]
steps(i) = i == 2 ? 400 : 200
sample(i) = is("sample", i == 3 ? "many" : "paper") && has("steps", steps(i))
do for [i = 1:3] {
    do for [name in "c alpha alpha_error"] {
        eval lookup(name . "[i]", "iamp-overlaps-fit", "sample(i)", name)
    }
}
eval panels(1, 2, 0)

set title "Overlaps of independent starts on SK, δ = 1/200"
set xlabel "overlap Q"
set ylabel "density"
set yrange [0:*]
set offsets 0, 0, graph 0.15, 0
set boxwidth 0.01 absolute
set style fill transparent solid 0.55 noborder
set key top right
plot for [i = 1:2] table("iamp-overlaps") \
         using "overlap":(where(has("steps", 200) && has("n", i == 1 ? smallest : largest), "density") \
                          / instances) \
         smooth frequency with boxes linetype i title sprintf("N = %d", i == 1 ? smallest : largest)

set title "Their width, with fits of N^{−α}"
set xlabel "spins N"
set ylabel "standard deviation of Q"
set yrange [0.07:0.55]
unset offsets
set logscale xy
set xrange [0.8 * smallest:1.25 * largest]
set xtics ()
set for [n in sizes] xtics add (n int(n))
set ytics (0.01, 0.02, 0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.3, 0.5)
set key bottom left
middle = sqrt(smallest * largest)
style(i) = i == 3 ? 7 : i + 2
plot for [i = 1:3] table("iamp-overlaps-fit") \
         using (column("n") * 1.03**(i - 2)):(where(sample(i), "width")):"width_error" \
         with yerrorbars linetype style(i) linewidth 1.2 \
         title sprintf("δ = 1/%d, %s instances: α = %.2f ± %.2f", steps(i), \
                       i == 3 ? "many" : sprintf("%d", instances), alpha[i], alpha_error[i]), \
     for [i = 1:3] exp(c[i]) * x**-alpha[i] linetype style(i) linewidth 1.2 notitle, \
     exp(c[3]) * middle**-alpha[3] * (x / middle)**-paper_alpha linestyle dashed \
         title sprintf("the paper's slope: α = %.2f", paper_alpha)
unset multiplot
