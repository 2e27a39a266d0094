# auto against other people's solvers: 3-regular 3-XORSAT.
source = "comparison-rivals-xorsat"
heading = "3-regular 3-XORSAT, N = 48"
measure = "tts99"
across = "budget"
load "figures/common/comparison.gp"
