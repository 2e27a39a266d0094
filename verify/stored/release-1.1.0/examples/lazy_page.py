import numpy as np
import spinglass

n, steps = 100_000, 20
model = spinglass.generate("3-spin", n=n, lazy=True, gradients=steps)
x = np.random.default_rng(1).uniform(-1, 1, n)
for _ in range(steps):
    x = np.clip(x + 0.5 * model.gradient(x), -1, 1)
print(model.energy(np.sign(x)), "of", spinglass.threshold("3-spin").e_alg)
