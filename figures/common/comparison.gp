# Draws a table of compare. It is given
#   source, heading    the table's name, and the title
#   measure            "shortfall" or "tts99"
#   across             "budget"; or "n" or "problem", with each solver at its best budget (tts99)
#                      or its longest (shortfall)
# and by compare also
#   law                0, 1 or 2, for an axis and fits in N, its root or its logarithm
#   quantile, epsilon, time_unit, in_steps

given = exists("law")
if (!given) { law = 0; quantile = 0.5; epsilon = 0; time_unit = "seconds"; in_steps = 0 }
abscissa(n) = law == 0 ? n : law == 1 ? sqrt(n) : log10(n)
timed = measure eq "tts99"
stats [*:*][*:*] table(source) using "budget" name "budget" nooutput
rows = budget_records
array method[rows]; array label[rows]; array stretched[rows]; array place[rows]
array xs[rows]; array ys[rows]; array lows[rows]; array highs[rows]; array best[rows]
array intercepts[rows]; array slopes[rows]; array doubted[rows]

# A cell that holds NaN would make stats pass over its row.
set datafile missing
cell(name) = strcol(name) eq "NaN" ? NaN : column(name)
known(value) = value == value
decimals(error) = error > 0 && error < 10 ? 1 - floor(log10(error)) : 0
with_error(value, error) = sprintf(sprintf("%%.%df ± %%.%df", decimals(error), decimals(error)), value, error)
name_of(k) = strcol("method") . \
    (stretched[k] ? ", " . strcol("factor") . " × the " . (in_steps == 1 ? "steps" : "time") : "") . \
    (across eq "n" && known(cell("slope")) ? " (" . with_error(cell("slope"), cell("slope_error")) . ")" : "")
read_shortfall(k) = (ys[k] = cell("shortfall"), \
    lows[k] = ys[k] - cell("shortfall_error"), highs[k] = ys[k] + cell("shortfall_error"))
read_tts(k) = (ys[k] = cell("tts99"), lows[k] = cell("tts99_lower"), highs[k] = cell("tts99_upper"), \
    best[k] = cell("best_budget") == 1, doubted[k] = given ? cell("unconfirmed") > 0 : 0, \
    intercepts[k] = given ? cell("intercept") : NaN, slopes[k] = given ? cell("slope") : NaN)
row = 0
stats [*:*][*:*] table(source) using (row = row + 1, stretched[row] = cell("factor") != 1, \
    method[row] = strcol("method"), label[row] = name_of(row), place[row] = strcol(across), \
    xs[row] = across eq "problem" ? 0 : across eq "n" ? abscissa(cell("n")) : cell("budget"), \
    timed ? read_tts(row) : read_shortfall(row), 1) nooutput
set datafile missing NaN

# Solvers and places are numbered as they first appear.
array solver[rows]; array first_of[rows]; array spot[rows]; array place_name[rows]
array place_x[rows]
solvers = 0
places = 0
do for [k = 1:rows] {
    solver[k] = 0
    do for [s = 1:solvers] { if (label[first_of[s]] eq label[k]) { solver[k] = s } }
    if (solver[k] == 0) { solvers = solvers + 1; solver[k] = solvers; first_of[solvers] = k }
    if (k == 1 || place[k] ne place[k - 1]) { places = places + 1; place_name[places] = place[k] }
    spot[k] = places
    place_x[places] = xs[k]
    if (across eq "problem") { xs[k] = places }
}

# The canvas grows where the key, the names on the axis or the title would not fit. A character that
# is not listed may be twice as wide.
larger(a, b) = a > b ? a : b
narrow = " ()+,-./:=_×±0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
width(text) = sum [i = 1:strlen(text)] (strstrt(narrow, text[i:i]) ? 1 : 2)
label_width = 0
place_width = 0
named_places = across eq "problem" ? places : 0
do for [s = 1:solvers] { label_width = larger(label_width, width(label[first_of[s]])) }
do for [p = 1:named_places] { place_width = larger(place_width, width(place_name[p])) }
upright = place_width > 25
frame_width = larger(860, larger(10 * width(heading), 400 + 25 * named_places))
eval canvas(frame_width + 11 * larger(label_width - 30, 0), \
    larger(460, 150 + 24 * solvers) + upright * 10 * place_width)

# One row of each solver at each place. Without any success, the least lower bound holds for all.
array chosen[solvers * places]
do for [k = 1:solvers * places] { chosen[k] = 0 }
slot(s, p) = (s - 1) * places + p
better(k, other) = !timed || best[k] || \
    (!best[other] && !known(ys[k]) && (lows[k] < lows[other] || !known(lows[other])))
do for [k = 1:rows] {
    at = slot(solver[k], spot[k])
    if (chosen[at] == 0 || better(k, chosen[at])) { chosen[at] = k }
}

least = 1e300
most = 0
x_least = 1e300
x_most = 0
lowest = 1
do for [at = 1:solvers * places] {
    k = chosen[at]
    if (k > 0) {
        y = timed && !known(ys[k]) ? lows[k] : ys[k]
        if (y > 0 && y < least) { least = y }
        if (y > most) { most = y }
        if (!timed && highs[k] > most) { most = highs[k] }
        if (!timed && y > 0 && lows[k] > y / 4 && lows[k] < least) { least = lows[k] }
        if (!timed && y < lowest) { lowest = y }
        if (xs[k] < x_least) { x_least = xs[k] }
        if (xs[k] > x_most) { x_most = xs[k] }
    }
}

# A shortfall of zero has no logarithm, so it has a shaded row of its own below the scale.
foot = least < 1e300 ? least / (timed ? 2.5 : 2) : 1e-6
top = least < 1e300 ? (timed ? 4 : 1.3) * most : 1e-3
zero_row = lowest <= 0
bottom = zero_row ? foot * (foot / top)**0.1 : foot
zero = sqrt(foot * bottom)
floored(y) = y > foot ? y : y > 0 ? foot : known(y) ? zero : NaN

set title heading noenhanced
set logscale y
set format y top / foot >= 100 && (across eq "n" || foot < 1e-4) ? "10^{%T}" : "%g"
set yrange [bottom:top]
rank = quantile == 0.5 ? "median " : sprintf("%g-quantile of the ", quantile)
goal = epsilon > 0 ? sprintf("within %g%%", 100 * epsilon) : "solution"
set ylabel timed ? (across eq "n" ? rank : "") . "time to " . goal . " (99%)" . \
    (across eq "n" && (quantile != 0.5 || epsilon > 0) ? ",\nin " : ", in ") . time_unit : \
    "shortfall from the best known energy, per spin"
set key outside right top noenhanced samplen 3
set ytics ()
do for [power = floor(log10(foot)):floor(log10(top))] {
    do for [digit = 1:9] {
        y = digit * 10.**power
        if (y >= foot && (digit == 1 || (top / foot < 100 && (digit == 2 || digit == 5)))) {
            set ytics add (y)
        } else {
            if (y >= foot) { set ytics add ("" y 1) }
        }
    }
}
if (zero_row) {
    set ytics add ((lowest < 0 ? "≤ 0" : "0") zero)
    set object rectangle from graph 0, graph 0 to graph 1, first foot behind \
        fillcolor rgb "#E8E8E8" fillstyle solid noborder
}

# The budgets or sizes themselves name the axis, as far as they have room.
along(x) = across eq "budget" ? log(x) : x
span = along(x_most) - along(x_least)
if (across ne "problem") {
    set xtics ()
    named = -1e300
    do for [p = 1:places] {
        x_here = place_x[p]
        if (abs(along(x_here) - named) > span / (across eq "n" ? 14 : 8)) {
            set xtics add ((across eq "n" || in_steps == 1 ? place_name[p] : sprintf("%.4g", x_here)) x_here)
            named = along(x_here)
        }
    }
}
if (across eq "budget") {
    margin = span > 0 ? 0.1 * span : 0.3
    set logscale x
    set xrange [x_least / exp(margin):x_most * exp(margin)]
    set xlabel (in_steps == 1 ? "steps allowed" : "time allowed, in " . time_unit) . \
        (solvers > 1 ? " (solvers side by side at each)" : "")
} else {
    margin = across eq "n" ? 0.06 * span : 0.5
    set xrange [x_least - margin:x_most + margin]
}
if (across eq "n") {
    fits = timed ? sum [s = 1:solvers] known(slopes[first_of[s]]) : 0
    set xlabel "size N" . (law == 0 ? "" : law == 1 ? ", on a square-root scale" : ", on a logarithmic scale")
    if (fits) {
        set key title "in brackets: b of the fit " . \
            (law == 0 ? "a 10^{bN}" : law == 1 ? "a 10^{b√N}" : "a N^{b}") enhanced
    }
}
if (across eq "problem") {
    set xlabel "each solver at its " . (timed ? "best" : "longest") . " budget"
    set xtics noenhanced
    if (places > 4 || upright) { set xtics rotate by (upright ? 90 : 40) right }
}

# A variant, such as "anneal-tuned" after "anneal", has its solver's colour, with dashes, hollow
# symbols and thin arrows. Past ten colours they come round again, with dots.
colours = "#0072B2 #D55E00 #009E73 #CC79A7 #E69F00 #56B4E9 #000000 #999999 #882255 #6A3DCC"
symbols = "7 5 9 13 11 15 7 5 9 13"
array hue[solvers]; array varied[solvers]; array dashes[solvers]
is_variant(k, other) = !stretched[other] && strstrt(method[k] . "-", method[other] . "-") == 1
hues = 0
do for [s = 1:solvers] {
    hue[s] = 0
    varied[s] = 0
    do for [t = 1:s - 1] {
        if (hue[s] == 0 && !varied[t] && is_variant(first_of[s], first_of[t])) {
            hue[s] = hue[t]
            varied[s] = varied[t] = 1
        }
    }
    if (hue[s] == 0) { hues = hues + 1; hue[s] = hues }
    dashes[s] = varied[s] ? 2 : hue[s] > 10 ? 3 : 1
    symbol = hue[s] > 10 ? (hue[s] - 11) % 13 + 1 : int(word(symbols, hue[s]))
    set linetype s linecolor rgb word(colours, (hue[s] - 1) % 10 + 1) linewidth 2 \
        pointtype (varied[s] && symbol > 1 ? symbol - 1 : symbol) pointsize 0.9
}

# Solvers stand a little apart, so that their bars do not hide each other. An arrow is a lower bound.
apart(s) = (s - (solvers + 1) / 2.) * margin
shifted(x, s) = across eq "budget" ? x * exp(apart(s) / larger(7, solvers) / larger(1, places / 4.)) : \
    x + apart(s) / solvers * (across eq "n" ? 0.4 * !timed : 1.2)
joined = across eq "budget" || (across eq "n" && !timed)
banded = across eq "n" && timed
array remark[solvers]; array fit_from[solvers]; array fit_to[solvers]
doubts = 0
arrows = 0
set print $points
do for [s = 1:solvers] {
    remark[s] = " (failed)"
    fit_from[s] = 1e300
    fit_to[s] = -1e300
    do for [p = 1:places] {
        k = chosen[slot(s, p)]
        if (k > 0 && (known(ys[k]) || known(lows[k]))) { remark[s] = "" }
        if (k > 0 && known(ys[k])) {
            print sprintf("%g,%g,%g,%g", shifted(xs[k], s), floored(ys[k]), \
                floored(known(lows[k]) ? lows[k] : ys[k]), \
                floored(known(highs[k]) ? highs[k] : timed ? 10 * top : ys[k]))
        }
        if (k > 0 && timed && known(ys[k])) {
            if (doubted[k]) {
                set label "" at shifted(xs[k], s), ys[k] point pointtype 6 pointsize 2.2 linecolor rgb "#333333" front
                doubts = 1
            } else {
                fit_from[s] = -larger(-fit_from[s], -xs[k])
                fit_to[s] = larger(fit_to[s], xs[k])
            }
        }
        if (k > 0 && !known(ys[k]) && known(lows[k])) {
            set arrow from shifted(xs[k], s), lows[k] to shifted(xs[k], s), 2.5 * lows[k] \
                linetype s linewidth (dashes[s] == 2 ? 1 : 2) size screen 0.01, 25 front
            arrows = 1
        }
    }
    # A point outside the frame, so that a solver with no other keeps its place in the key.
    print ""
    print sprintf("%g,%g,%g,%g", 1e3 * x_most + 10, top, top, top)
    print ""
    print ""
}
unset print

# A line spans the sizes that were fitted. Without a fit, it lies below the frame.
has_fit(k) = banded ? known(slopes[k]) : 0
fitted(s, x) = !has_fit(first_of[s]) ? bottom / 10 : x < fit_from[s] || x > fit_to[s] ? NaN : \
    10**(intercepts[first_of[s]] + slopes[first_of[s]] * x)
set datafile nocolumnheaders
# Names reach the axis as data: `set xtics` would take each as a format, and cut it after 50 bytes.
# The mere word xticlabels in a plot removes the numbers from the axis, so it is left out unless needed.
place_labels = across ne "problem" ? "" : ', for [p = 1:places] $points index 0 every ::0::0 \
    using (p):(bottom / 10):xticlabels(place_name[p]) with dots notitle'
doubt_key = doubts ? ', keyentry with points pointtype 6 pointsize 2.2 linecolor rgb "#333333" \
    title "target unconfirmed"' : ""
arrow_key = arrows ? ', keyentry with points pointtype "↑" textcolor rgb "#000000" \
    title "only a lower bound"' : ""
bands = !banded ? "" : 'for [s = 1:solvers] $points index s - 1 every :::0::0 using 1:3:4 \
    with filledcurves linetype s fillstyle transparent solid 0.16 noborder notitle,'
plot @bands for [s = 1:solvers] $points index s - 1 using 1:2:3:4 \
        with yerrorbars linetype s linewidth 1 notitle, \
    for [s = 1:solvers * joined] $points index s - 1 using 1:2 with linespoints linetype s \
        dashtype dashes[s] title label[first_of[s]] . remark[s], \
    for [s = 1:solvers * !joined] $points index s - 1 using 1:2 with points linetype s \
        title label[first_of[s]] . remark[s], \
    for [s = 1:solvers] fitted(s, x) with lines linetype s dashtype dashes[s] notitle \
    @place_labels @doubt_key @arrow_key
