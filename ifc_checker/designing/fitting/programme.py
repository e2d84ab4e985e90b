"""A small integer linear programme, written variable by variable.

It goes straight to HiGHS, the solver behind `scipy.optimize.milp`. The copy in scipy 1.17 prints to the terminal.
"""

import math
from collections.abc import Mapping

import highspy
import numpy as np

Terms = Mapping[int, float]
"""A sum of variables, each by its number and with its factor."""


class Programme:
    """Its rows are rounded to a `resolution`. With whole numbers only, no solution hangs on the solver's tolerances."""

    def __init__(self, resolution: float = 1.0) -> None:
        self._resolution = resolution
        self._costs: list[float] = []
        self._bounds: list[tuple[float, float]] = []
        self._rows: list[tuple[Terms, float]] = []

    def variable(self, cost: float = 0.0, low: float = 0, high: float = math.inf) -> int:
        self._costs.append(cost)
        self._bounds.append((low, high))
        return len(self._costs) - 1

    def switch(self, cost: float, may_be_on: bool = True, may_be_off: bool = True) -> int:
        return self.variable(cost, low=int(not may_be_off), high=int(may_be_on or not may_be_off))

    def at_least(self, terms: Terms, bound: float) -> None:
        self._rows.append((terms, bound))

    def solve(self) -> list[int] | None:
        """The values that cost least, or None where the rows contradict each other."""
        if not self._costs:
            return []
        solver, count = highspy.Highs(), len(self._costs)  # type: ignore[no-untyped-call]
        solver.setOptionValue("output_flag", False)
        solver.setOptionValue("threads", 1)
        solver.setOptionValue("mip_rel_gap", 0.0)
        lows, highs = np.array(self._bounds, dtype=float).T
        solver.addCols(count, np.array(self._costs), lows, highs, 0, [], [], np.zeros(0))
        solver.changeColsIntegrality(count, np.arange(count), np.ones(count, dtype=np.uint8))
        for terms, bound in self._rows:
            factors = (np.array(list(terms.values()), dtype=float) / self._resolution).round()
            solver.addRow(math.ceil(round(bound / self._resolution, 6)), math.inf, len(terms), list(terms), factors)
        solver.run()
        if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        return [round(value) for value in solver.getSolution().col_value]
