import dimod
import spinglass
from scipy.optimize import LinearConstraint

i, j = dimod.Integers("ij")
cqm = dimod.ConstrainedQuadraticModel()
cqm.set_objective(-i * j)
cqm.add_constraint(i + 2 * j <= 40, label="fence")
assert spinglass.solve(cqm).solution == {"i": 20, "j": 10}
bqm = spinglass.Model(cqm).penalty_form().to_dimod()

weight = LinearConstraint([2, 3, 5], ub=9)
assert spinglass.solve([3, 5, 8], constraints=weight, bounds=(0, 2), maximize=True).objective == 14
