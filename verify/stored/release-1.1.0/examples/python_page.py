import numpy as np
import spinglass

print(spinglass.threshold("3-spin").e_alg)

Q = np.random.default_rng(1).normal(size=(50, 50))
print(spinglass.solve(Q, problem="qubo", time=0.1).objective)
model = spinglass.generate("maxcut-er", n=100)
solver = spinglass.Solver(model, method="anneal")
cuts = [solver.solve(steps=50, seed=seed).objective for seed in range(100)]
assert cuts[7] == spinglass.solve(model, method="anneal", steps=50, seed=7).objective
from spinglass.dimod import SpinglassSampler

ring = {(i, (i + 1) % 5): 1 for i in range(5)}
assert len(SpinglassSampler().sample_ising({}, ring, num_reads=400, seed=1).aggregate()) == 10
warm = SpinglassSampler().sample_ising({}, ring, beta_range=(0.1, 0.5), num_reads=400, seed=1)
assert warm.record.energy.mean() > -2.9
breaks, heights = spinglass.threshold("3-spin", tol=1e-5).gamma_opt
value, slope, curvature = spinglass.phi("sk", t=[[0], [0.5]], x=np.linspace(-2, 2, 41))
flow = spinglass.spherical_flow("3-spin", step=0.1, steps=100)

model = spinglass.generate("3-spin", n=20_000, lazy=True, gradients=21)
print(spinglass.iamp(model, steps=20, controls=lambda t, x: (np.exp(-(x**2)), 0)).energy)
