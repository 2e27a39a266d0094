# auto against other people's solvers: Gset.
source = "comparison-rivals-gset"
heading = "Max-Cut on four graphs of Gset"
measure = "shortfall"
across = "problem"
load "figures/common/comparison.gp"
