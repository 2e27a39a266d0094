# What the spherical figures share. Set `model` to "3+4" or "frsb-1g" before loading this.

landmark(name) = lookup(name, "spherical-landmarks", \
    'is("model", model) && is("quantity", "' . name . '")', "value")
do for [name in "e_alg e_opt mu_opt e_th mu_th"] { eval landmark(name) }

# A curve of the table spherical-stability, and its title after `eval curve_mu("NAME")`.
on_curve(curve, name) = where(is("model", model) && is("curve", curve), name)
curve_mu(curve) = lookup("mu", "spherical-stability", \
    'is("model", model) && is("curve", "' . curve . '")', "mu")
curves = "above optimum between threshold below near-1 near-2 near-3"
array curve_titles[words(curves)]
do for [k = 1:words(curves)] {
    curve = word(curves, k)
    if (k <= 4 || (model eq "3+4") == (k == 5)) {
        eval curve_mu(curve)
        curve_titles[k] = sprintf("μ%s = %.4f", k == 2 ? "_{opt}" : k == 4 ? "_{th}" : "", mu)
    }
}

# Psi and the energy against mu, then the complexity against the energy.
among(states, name) = where(is("model", model) && is("states", states), name)
branches = model eq "3+4" ? "stable absent unstable" : "stable absent"
mark(name, place, offset) = "set label 'e_{" . name . "}' at " . place . \
    " point linetype 7 pointtype 7 pointsize 0.9 center offset " . offset . " front; "
plot_psi = "set xlabel 'Parisi parameter μ'; set ylabel 'energy per spin'; " . \
    mark("opt", "mu_opt, e_opt", "-1.6, 0.9") . mark("th", "mu_th, e_th", "1.2, -0.55") . \
    "set label 'e_{alg}' at graph 1, first e_alg right offset 0, 0.7; " . \
    "plot for [b in branches] table('spherical-complexity') using 'mu':(among(b, 'psi')) " . \
    "with lines linetype 1 title (b eq 'stable' ? 'Ψ(μ)' : ''), " . \
    "for [b in branches] table('spherical-complexity') using 'mu':(among(b, 'energy')) " . \
    "with lines linetype 2 title (b eq 'stable' ? '∂(μΨ)/∂μ' : ''), " . \
    "e_alg with lines linestyle dashed notitle; unset label"
plot_complexity = "eval lookup('top', 'spherical-complexity', " . \
    "'is(\"model\", model) && is(\"states\", \"stable\") && has(\"mu\", mu_th)', 'complexity'); " . \
    "set xlabel 'energy per spin e'; set ylabel 'complexity Σ(e)'; " . \
    "set arrow nohead from e_alg, graph 0 to e_alg, graph 1 linestyle dashed; " . \
    "set label 'e_{alg}' at e_alg, graph 0.08 offset 0.6, 0; " . \
    mark("opt", "e_opt, 0", "1, 0.9") . mark("th", "e_th, top", "1, 0.9") . \
    "plot table('spherical-complexity') using 'energy':(among('stable', 'complexity')) " . \
    "with lines linetype 3 title 'stable states'" . \
    (model ne "3+4" ? "" : ", table('spherical-complexity') " . \
    "using 'energy':(among('unstable', 'complexity')) " . \
    "with lines linetype 4 title 'unstable states'")
