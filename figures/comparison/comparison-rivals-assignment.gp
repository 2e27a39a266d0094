# auto against other people's solvers: Quadratic assignment.
source = "comparison-rivals-assignment"
heading = "Quadratic assignment, 8 facilities"
measure = "shortfall"
across = "budget"
load "figures/common/comparison.gp"
