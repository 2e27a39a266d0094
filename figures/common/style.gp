# The style and the helpers that every figure shares. It is loaded before the figure's script, with
#   results_folder     where the tables are
#   published_table    the values that the paper quotes (verify/published-values.csv)
#   figure_format      "svg", "png" or "pdf"
# A script starts with `eval canvas(WIDTH, HEIGHT)` and draws on standard output.

set encoding utf8
set datafile separator comma
set datafile columnheaders
set datafile missing NaN

# --- Tables

# gnuplot would run a path that begins with "<" as a command.
table(name) = (results_folder[1:1] eq "/" ? "" : "./") . results_folder . "/" . name . ".csv"

# Use this in place of real(text), which in gnuplot 5.4 refuses a text such as 1e-05 for its lack of
# a decimal point.
with_point(text, place) = place > 1 && !strstrt(text, ".") ? text[1:place - 1] . "." . text[place:*] : text
number_in(text) = real(with_point(text, strstrt(text, "e") + strstrt(text, "E")))

# Conditions on the current row, and a column of the rows that meet one:
#   plot table("x") using "n":(where(is("model", "sk") && has("steps", 100), "energy"))
is(name, text) = strcol(name) eq text
has(name, number) = abs(number_in(strcol(name)) - number) <= 1e-9 * abs(number)
where(condition, name) = condition ? column(name) : NaN

# eval lookup("e", "thresholds", 'is("model", "sk")', "e_alg") sets e to that cell of the last row
# that meets the condition ("1" for any row). No such row is an error.
lookup_in(variable, path, condition, name) = \
    "lookup_text = ''; stats [*:*][*:*] " . path . " using (lookup_cell = strcol('" . name . "'), " . \
    "lookup_text = (" . condition . ") ? lookup_cell : lookup_text, 1) nooutput; " . \
    "if (lookup_text eq '') { printerr " . path . " . ' has no value of " . name . " for " . \
    variable . "'; exit status 1 }; " . variable . " = number_in(lookup_text)"
lookup(variable, name, condition, column_name) = \
    lookup_in(variable, "table('" . name . "')", condition, column_name)

# eval distinct("sizes", "x", 'is("model", "sk")', "n") sets sizes to the words "1000 2000 ...".
distinct(variable, name, condition, column_name) = \
    "found = ' '; stats [*:*][*:*] table('" . name . "') using (cell = strcol('" . column_name . \
    "'), found = (" . condition . ") && strstrt(found, ' ' . cell . ' ') == 0 ? " . \
    "found . cell . ' ' : found, 1) nooutput; " . variable . " = found"

# The only way for a number from the literature to reach a figure:
#   eval published("e0", "sk_fit_e0")
published(variable, name) = lookup_in(variable, "published_table", "is('name', '" . name . "')", "value")

# --- Canvas, in pixels of the SVG. One panel is about 480 by 380.

# The SVG names no font, since a reader who lacked that one would get a serif.
terminal(width, height) = \
    figure_format eq "png" ? sprintf("set terminal pngcairo size %d,%d font 'DejaVu Sans,13' " . \
        "fontscale 1.12 linewidth 1.5 pointscale 2 background 'white'", 1.5 * width, 1.5 * height) : \
    figure_format eq "pdf" ? sprintf("set terminal pdfcairo size %fin,%fin font 'DejaVu Sans,13' " . \
        "fontscale 0.55 linewidth 0.75 pointscale 1 background 'white'", width / 96., height / 96.) : \
    sprintf("set terminal svg size %d,%d font 'sans-serif,13' background 'white'", width, height)
canvas(width, height) = terminal(width, height) . \
    sprintf("; canvas_width = %f; canvas_height = %f", width, height)

# eval panels(ROWS, COLUMNS, KEY_ROWS) lays out equal panels, with room below them for one key.
# `set key` before a plot draws that plot's key there. Give it rows enough: gnuplot silently drops
# what does not fit across.
panels(rows, columns, key_rows) = \
    sprintf("set multiplot layout %d,%d margins %f, %f, %f, %f spacing %f, %f; ", rows, columns, \
        100 / canvas_width, 1 - 25 / canvas_width, (key_rows ? 80 + 23 * key_rows : 72) / canvas_height, \
        1 - 45 / canvas_height, 110 / canvas_width, 115 / canvas_height) . \
    (key_rows == 0 ? "" : sprintf("set key at screen 0.5, %f center bottom vertical maxrows %d; unset key", \
        6 / canvas_height, key_rows))

# --- Text

model_name(model) = model eq "sk" ? "SK" : model

# The errors of fitted exponents lie on a grid, so ties such as 0.075 are common. They round up.
plus_minus(value, error) = sprintf("%.2f ± %.2f", value, error + 1e-9)

# --- Colours: Okabe and Ito's, which colour-blind readers tell apart. Each has its own symbol.

set linetype 1 linecolor rgb "#0072B2" linewidth 2 pointtype 7 pointsize 0.8
set linetype 2 linecolor rgb "#D55E00" linewidth 2 pointtype 5 pointsize 0.8
set linetype 3 linecolor rgb "#009E73" linewidth 2 pointtype 9 pointsize 1.0
set linetype 4 linecolor rgb "#CC79A7" linewidth 2 pointtype 13 pointsize 1.0
set linetype 5 linecolor rgb "#E69F00" linewidth 2 pointtype 11 pointsize 1.0
set linetype 6 linecolor rgb "#56B4E9" linewidth 2 pointtype 6 pointsize 0.9
set linetype 7 linecolor rgb "#000000" linewidth 2 pointtype 4 pointsize 0.9
set linetype 8 linecolor rgb "#999999" linewidth 2 pointtype 8 pointsize 1.0
set linetype cycle 8
set palette defined (0 '#440154', 1 '#3B528B', 2 '#21918C', 3 '#5EC962', 4 '#FDE725')

# Marked levels, such as e_alg: `with lines linestyle dashed`.
dashed = 21
dotted = 22
dash_dotted = 23
set style line dashed linecolor rgb "#333333" linewidth 1.2 dashtype (8, 6)
set style line dotted linecolor rgb "#333333" linewidth 1.2 dashtype (2, 4)
set style line dash_dotted linecolor rgb "#333333" linewidth 1.2 dashtype (10, 4, 2, 4)

set border 3 linecolor rgb "#333333"
set tics nomirror out scale 0.6 textcolor rgb "#000000"
set grid back linecolor rgb "#E6E6E6" linewidth 1 dashtype solid
set key Left reverse samplen 2 spacing 1.15
set errorbars 0.6
# gnuplot blanks a disc under each point with an error bar, which would hide short bars and other data.
set pointintervalbox 0.02
set samples 400
