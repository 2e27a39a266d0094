# Figure 2: the minimiser over gamma >= 0 on uniform steps, and its change with their number
eval canvas(960, 720)
set multiplot layout 2,2
set lmargin 11
set xrange [0:1]
set xlabel "time t"
gamma_table = table("uniform-gamma")
eval lookup("finest", "uniform-gamma", "1", "steps")
steps(grid) = int(finest) * grid / 5
middle(dummy) = (column("t_start") + column("t_end")) / 2
on_grid(model, grid, name) = where(is("model", model) && has("steps", steps(grid)), name)
model(panel) = word("sk 3-spin", panel)

set logscale y
set format y "10^{%T}"
set ylabel sprintf("|γ_n − γ_{%d}| at the middle of a step", int(finest))
set key top center
do for [panel = 1:2] {
    set title model_name(model(panel)) . ": the change with the number of steps"
    plot for [grid = 1:4] gamma_table using (middle(0)):(abs(on_grid(model(panel), grid, "difference"))) \
        with linespoints pointinterval 5 * grid linetype grid + 2 title sprintf("n = %d steps", steps(grid))
}

set ylabel "γ_n(t)"
do for [panel = 1:2] {
    set title model_name(model(panel)) . ": the minimiser γ"
    if (panel == 1) { unset logscale y; set format y "%h" } else { set logscale y; set yrange [0.5:*] }
    plot for [grid = 4:5] gamma_table using (middle(0)):(on_grid(model(panel), grid, "gamma")) \
        with lines linetype grid - 3 linewidth (grid == 4 ? 3.5 : 1.5) \
        title sprintf("n = %d steps", steps(grid))
}
unset multiplot
