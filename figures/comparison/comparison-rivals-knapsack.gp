# auto against other people's solvers: Knapsack.
source = "comparison-rivals-knapsack"
heading = "Knapsack, 30 items"
measure = "shortfall"
across = "budget"
load "figures/common/comparison.gp"
