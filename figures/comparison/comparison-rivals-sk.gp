# auto against other people's solvers: SK.
source = "comparison-rivals-sk"
heading = "SK model, N = 400"
measure = "shortfall"
across = "budget"
load "figures/common/comparison.gp"
