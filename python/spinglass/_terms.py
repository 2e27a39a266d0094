"""An instance as flat arrays of terms: the way to a copy of it, and to dimod."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._errors import UnsupportedError
from ._library import api, assign, make, sizes, strings, to_array


class Program(NamedTuple):
    """The arrays of sg_integers, and then those of sg_constraints."""

    least: NDArray[np.float64]
    most: NDArray[np.float64]
    spins: NDArray[np.bool_]
    starts: NDArray[np.uintp]
    indices: NDArray[np.uintp]
    coefficients: NDArray[np.float64]
    lower: NDArray[np.float64]
    upper: NDArray[np.float64]

    @classmethod
    def of(cls, handle: Any) -> Program | None:
        x, rows = api.sg_instance_integers(handle), api.sg_instance_constraints(handle)
        if not x:
            return None
        pointers = (x.lower, x.upper, x.spins, rows.starts, rows.indices, rows.coefficients)
        counts = [x.count] * 3 + [rows.count + 1] + [rows.starts[rows.count]] * 2 + [rows.count] * 2
        return cls(*map(to_array, (*pointers, rows.lower, rows.upper), counts))

    def structs(self, names: Sequence[str] | None) -> tuple[Any, Any]:
        least, most, spins = self[:3]
        integers = make("sg_integers", count=len(least), lower=least, upper=most, spins=spins)
        assign(integers, names=strings(names) if names else None)
        rows = dict(zip(self._fields[3:], self[3:]))
        return integers, make("sg_constraints", count=len(self.lower), **rows)


class Terms(NamedTuple):
    """Term t is `weights[t]` times the next `degrees[t]` variables, or literals, of `indices`."""

    degrees: NDArray[Any]
    indices: NDArray[Any]
    weights: NDArray[np.float64]
    constant: float
    program: Program | None = None

    @classmethod
    def of(cls, handle: Any) -> Terms:
        arrays = api.sg_instance_term_arrays(handle)
        return cls(
            to_array(arrays.degrees, arrays.count).astype(np.intp),
            to_array(arrays.literals or arrays.indices, arrays.entries).astype(np.int64),
            to_array(arrays.weights, arrays.count),
            arrays.constant,
            Program.of(handle),
        )

    def _ends(self) -> tuple[NDArray[Any], NDArray[Any]]:
        """The first and the last variable of each term."""
        ends = np.cumsum(self.degrees)
        return self.indices[ends - self.degrees], self.indices[ends - 1]

    def instance(self, problem: int, sense: int, n: int, names: Sequence[str] | None = None) -> Any:
        """A handle, without the constant."""
        count, degrees, weights = len(self.weights), sizes(self.degrees), self.weights
        if self.program:
            integers, rows = self.program.structs(names)
            indices = sizes(self.indices)
            return api.sg_instance_from_program(
                sense, integers, count, degrees, indices, weights, rows
            )
        if problem == api.SG_PROBLEM_MAXSAT:
            return api.sg_instance_from_clauses(n, count, degrees, self.indices, weights)
        if problem != api.SG_PROBLEM_POLYNOMIAL and np.all(degrees <= 2):
            rows, columns = map(sizes, self._ends())
            return api.sg_instance_from_entries(problem, sense, n, count, rows, columns, weights)
        bits = problem == api.SG_PROBLEM_QUBO
        build = api.sg_instance_from_bit_terms if bits else api.sg_instance_from_terms
        return build(sense, n, count, degrees, sizes(self.indices), weights)

    def in_spins(self) -> Terms:
        """Of a cut, whose edge is cut if (1 - s s') / 2 is 1."""
        return self._replace(
            weights=-self.weights / 2, constant=self.constant + self.weights.sum() / 2
        )

    def to_cqm(self, sign: int, labels: Sequence[Hashable], names: Sequence[Hashable]) -> Any:
        """A range becomes two constraints, whose labels are the name with "<=" and with ">="."""
        import dimod

        if not self.program or np.any(self.degrees > 2):
            raise UnsupportedError("dimod has no constrained model of a degree above 2")
        rows, cqm = self.program, dimod.ConstrainedQuadraticModel()
        for label, least, most, spin in zip(labels, *rows[:3]):
            kind = "SPIN" if spin else "BINARY" if (least, most) == (0, 1) else "INTEGER"
            cqm.add_variable(kind, label, lower_bound=least, upper_bound=most)
        objective = []
        for degree, i, j, weight in zip(self.degrees, *self._ends(), sign * self.weights):
            # The square of an integer that is bounded like a bit is itself.
            linear = degree == 1 or (i == j and cqm.vartype(labels[i]) is dimod.BINARY)
            objective.append((labels[i], weight) if linear else (labels[i], labels[j], weight))
        cqm.set_objective([*objective, (sign * self.constant,)])
        for k, (name, lower, upper) in enumerate(zip(names, rows.lower, rows.upper)):
            part = slice(*rows.starts[k : k + 2])
            left = [(labels[i], a) for i, a in zip(rows.indices[part], rows.coefficients[part])]
            limits = {"==": lower} if lower == upper else {">=": lower, "<=": upper}
            limits = {sense: limit for sense, limit in limits.items() if np.isfinite(limit)}
            for sense, limit in limits.items():
                label = (name, sense) if len(limits) > 1 else name
                cqm.add_constraint_from_iterable(left, sense, limit, label=label)
        return cqm

    def to_dimod(self, problem: str, sign: int, labels: Sequence[Hashable]) -> Any:
        """A model whose energy is `sign` times the objective."""
        import dimod

        if problem == "maxsat":
            raise UnsupportedError("dimod has no model for clauses")
        vartype = dimod.BINARY if problem == "qubo" else dimod.SPIN
        own = self.in_spins() if problem == "maxcut" else self
        weights, offset = sign * own.weights, sign * own.constant
        if np.any(self.degrees > 2):
            names = list(map(labels.__getitem__, self.indices.tolist()))
            ends = np.cumsum(self.degrees).tolist()
            terms = zip(map(names.__getitem__, map(slice, [0, *ends], ends)), weights.tolist())
            free = (((label,), 0.0) for label in labels)
            return dimod.BinaryPolynomial([*free, *terms, ((), offset)], vartype)

        rows, columns = self._ends()
        linear, pairs = self.degrees == 1, rows != columns
        return dimod.BinaryQuadraticModel.from_numpy_vectors(
            np.bincount(rows[linear], weights[linear], len(labels)).astype(float),
            (rows[pairs], columns[pairs], weights[pairs]),
            offset + weights[~linear & ~pairs].sum(),  # the squares of spins
            vartype,
            variable_order=labels,
        )
