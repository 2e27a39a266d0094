# Regular Max-k-XOR: our share of the equations, beside the bound and the published algorithms
eval canvas(1100, 540)
array names[4] = ["anneal", "regev", "dqi", "qaoa"]
array titles[4] = ["annealing, published", "Regev with FGUM", "DQI with belief propagation", "QAOA"]
array given[60]
array best[15]
place(k, degree) = (k - 3) * (14 - k) / 2 + degree - k
here(unused) = int(place(column("k"), column("degree")))
set xtics () font ",11"
do for [k = 3:7] {
    do for [degree = k + 1:8] {
        row = place(k, degree)
        set xtics add (sprintf("%d,%d", k, degree) row)
        best[row] = 0
        do for [i = 1:4] {
            eval published("share", sprintf("xor_%d_%d_%s", k, degree, names[i]))
            given[4 * row + i - 4] = share
            best[row] = share > best[row] ? share : best[row]
        }
    }
}
eval distinct("sizes", "sparse-xor-means", 'has("k", 7)', "n")
of_size(i) = abs(column("n") / number_in(word(sizes, i)) - 1) < 0.1
eval panels(1, 2, 2)
set title "Regular Max-k-XOR"
set xrange [0.5:15.5]
set xlabel "variables in an equation k, degree D"
set ylabel "share of the equations that hold"
set key
set yrange [0.7:1]
plot table("sparse-xor-means") using (here(0)):(where(of_size(2), "bound")):(0.35) \
         with xerrorbars linetype 7 linewidth 1.2 pointtype -1 title "one-step bound", \
     "" using (here(0)):(where(of_size(2), "share")) with points linetype 1 title "elimination (ours)", \
     for [i = 1:4] "+" every ::::14 using ($0 + 1):(given[4 * int($0) + i]) \
         with points linetype (i + 1) pointsize 0.8 title titles[i]
set ylabel "lead over the best published share"
set autoscale y
set title "The lead of elimination, at three sizes"
set key inside top left maxrows auto
set xzeroaxis linestyle dashed
plot for [i = 1:3] table("sparse-xor-means") \
     using (here(0) + 0.2 * (i - 2)):(where(of_size(i), "share") - best[here(0)]):"share_error" \
     with yerrorbars linetype (i == 1 ? 6 : i == 2 ? 1 : 7) linewidth 1.2 pointsize 0.7 \
     title "N = " . word(sizes, i)
unset multiplot
