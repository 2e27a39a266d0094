# The minimisers gamma, for `spinglass threshold --plot`
# Given: heading, curves (what each minimises) and top (of the range of gamma).
eval canvas(680, 460)
set title heading noenhanced font sprintf(",%d", strlen(heading) > 70 ? 910 / strlen(heading) : 13)
stats [*:*][*:*] table("corners") using "gamma" nooutput name "gamma"
set xlabel "overlap t"
set ylabel "minimiser γ(t)" . (gamma_max > top ? sprintf(", cut off: it reaches %.4g", gamma_max) : "")
set xrange [0:1]
set yrange [-0.02 * top:top]
set key below center height 1
legend(name) = name eq "e_alg" ? "γ ≥ 0, for e_{alg}" : name eq "e_opt" ? "non-decreasing, for e_{opt}" : \
               name eq "psi" ? "γ(0) = μ, for Ψ(μ)" : "for the free energy"

# Steps far above the range are lowered, since gnuplot clips badly there.
lowered(gamma) = gamma > 2 * top ? 2 * top : gamma
plot for [i = 1:words(curves)] table("corners") \
    using "t":(lowered(where(is("minimises", word(curves, i)), "gamma"))) \
    with lines linetype i linewidth (i == 1 && words(curves) > 1 ? 3.5 : 2) title legend(word(curves, i))
