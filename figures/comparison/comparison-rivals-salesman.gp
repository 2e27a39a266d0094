# auto against other people's solvers: Travelling salesman.
source = "comparison-rivals-salesman"
heading = "Travelling salesman, 12 cities"
measure = "shortfall"
across = "budget"
load "figures/common/comparison.gp"
