# auto against other people's solvers: Independent set.
source = "comparison-rivals-independent-set"
heading = "Independent set, 300 nodes"
measure = "shortfall"
across = "budget"
load "figures/common/comparison.gp"
