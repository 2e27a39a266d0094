import numpy as np
import spinglass
from dwave.samplers import SimulatedAnnealingSampler


def descend(model, seconds, seed):
    bqm = model.to_dimod()  # the problem as an energy to minimise
    J = np.zeros((model.variables, model.variables))
    for (i, j), weight in bqm.quadratic.items():
        J[i, j] = J[j, i] = weight
    s = np.random.default_rng(seed).choice([-1, 1], model.variables)
    while (gains := s * (J @ s)).max() > 0:
        s[gains.argmax()] *= -1
    return s


external = {"descend": descend, "dwave": (SimulatedAnnealingSampler(), {"num_sweeps": 300})}
table = spinglass.compare("wishart", n=24, methods="auto", time=0.01, external=external)
print(table)  # pandas.DataFrame(table.rows) has every column
