"""A small mixed-integer linear programme, written variable by variable and solved by scipy."""

import math
from collections.abc import Mapping

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

Terms = Mapping[int, float]
"""A sum of variables, each by its number and with its factor."""


class Programme:
    def __init__(self) -> None:
        self._costs: list[float] = []
        self._bounds: list[tuple[float, float]] = []
        self._whole: list[bool] = []
        self._rows: list[tuple[Terms, float]] = []

    def variable(self, cost: float = 0.0, low: float = 0.0, high: float = math.inf, whole: bool = False) -> int:
        self._costs.append(cost)
        self._bounds.append((low, high))
        self._whole.append(whole)
        return len(self._costs) - 1

    def switch(self, cost: float, may_be_on: bool = True, may_be_off: bool = True) -> int:
        return self.variable(cost, low=float(not may_be_off), high=float(may_be_on or not may_be_off), whole=True)

    def at_least(self, terms: Terms, bound: float) -> None:
        self._rows.append((terms, bound))

    def solve(self) -> list[float] | None:
        """The values that cost least, or None where the rows contradict each other."""
        if not self._rows:
            return [min(max(0.0, low), high) for low, high in self._bounds]
        matrix = np.zeros((len(self._rows), len(self._costs)))
        for row, (terms, _) in zip(matrix, self._rows, strict=True):
            row[list(terms)] = list(terms.values())
        lows, highs = np.array(self._bounds).T
        solution = milp(
            self._costs,
            integrality=self._whole,
            bounds=Bounds(lows, highs),
            constraints=LinearConstraint(matrix, lb=[bound for _, bound in self._rows]),
            options={"mip_rel_gap": 0.0, "presolve": False},
        )
        if solution.x is None:
            return None
        return [round(value) if whole else value for value, whole in zip(solution.x.tolist(), self._whole, strict=True)]
