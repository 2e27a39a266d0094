# auto against other people's solvers: low-autocorrelation sequences.
source = "comparison-rivals-labs"
heading = "Low-autocorrelation sequences, N = 16"
measure = "shortfall"
across = "budget"
load "figures/common/comparison.gp"
