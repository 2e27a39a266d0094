# auto against other people's solvers: Wishart.
source = "comparison-rivals-wishart"
heading = "Wishart planted instances, N = 96"
measure = "tts99"
across = "budget"
load "figures/common/comparison.gp"
