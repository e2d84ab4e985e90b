"""Moves shear from the piers that fail to those that have room, within the bounds of TBDY 11.3.6."""

from collections.abc import Sequence

import numpy as np

from ifc_checker.analysis.bars import arms_of
from ifc_checker.analysis.piers import Pier
from ifc_checker.base.units import Decimals, Kilonewtons, Ratio
from ifc_checker.model.elements import Array, Indices, Mask

_SAME_LINE_OF_ACTION: Decimals = 6
"""Piers whose headings and lever arms agree to these decimals move the floor alike, and are one in the programme."""
_COST_OF_IMBALANCE: Ratio = 1e5
"""Leaving 1 kN or 1 kNm unbalanced costs as much as moving this many kN. No lever arm makes moving dearer."""
_BALANCED: Kilonewtons = 1e-6
"""A smaller imbalance, in kN or kNm, is the solver's rounding error."""


def redistributed(piers: Sequence[Pier], is_rigid: bool, shears: Array, least: float, most: Array) -> Array:
    """The share of its shear that each of a storey's piers keeps. The arrays are over (pier, load case).

    A share lies between `least` and the pier's entry in `most`, and as little shear as possible is moved. Under a
    diaphragm both forces and the torque stay as they are; without one, each line keeps its own force. In a load case
    where that cannot be done, every share is 1.
    """
    if is_rigid:
        effects, groups = np.unique(arms_of(piers).round(_SAME_LINE_OF_ACTION), axis=0, return_inverse=True)
    else:
        numbers, groups = np.unique([pier.line.number for pier in piers], return_inverse=True)
        effects = np.eye(len(numbers))
    lowest, highest = np.sort([(least - 1) * shears, (most - 1) * shears], axis=0)
    forced = np.clip(0.0, lowest, highest)
    room = np.array([highest - forced, forced - lowest])
    members = (groups.ravel() == np.arange(len(effects))[:, None]).astype(float)
    group_room = members @ room
    moved, is_balanced = _least_moves(effects, -effects.T @ members @ forced, group_room)
    # Within a group, each pier uses the same part of its room.
    used = np.divide(moved, group_room, out=np.zeros_like(moved), where=group_room > 0)
    up, down = room * (members.T @ used)
    shares = 1 + np.divide(forced + up - down, shears, out=np.zeros_like(shears), where=shears != 0)
    return np.where(is_balanced, shares.clip(least, most), 1.0)


def _least_moves(effects: Array, wanted: Array, room: Array) -> tuple[Array, Mask]:
    """Solves the linear programmes of all load cases as one, and says which of them balance.

    `effects` has a row for each group, with what 1 kN in it does to the floor. `wanted` is over (effect, load case).
    `room` and the moves are over (up or down, group, load case).
    """
    # HiGHS by itself loads in a fortieth of the time that scipy.optimize takes, and only a failing pier needs it.
    import highspy

    (conditions, cases), moves = wanted.shape, 2 * len(effects)
    block = np.vstack([effects, -effects, np.eye(conditions), -np.eye(conditions)])
    costs = np.where(np.arange(len(block)) < moves, 1.0, _COST_OF_IMBALANCE)
    bounds = np.vstack([room.reshape(moves, cases), np.full((2 * conditions, cases), np.inf)]).T.ravel()
    columns, rows = np.nonzero(block)
    all_rows: Indices = (rows + conditions * np.arange(cases)[:, None]).ravel()
    counts = np.tile(np.count_nonzero(block, axis=1), cases)

    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    targets = wanted.T.ravel()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    solver.setOptionValue("presolve", "off")
    solver.addRows(len(targets), targets, targets, 0, [], [], np.zeros(0))
    starts, entries = counts.cumsum() - counts, np.tile(block[columns, rows], cases)
    solver.addCols(len(bounds), np.tile(costs, cases), 0 * counts, bounds, len(entries), starts, all_rows, entries)
    solver.run()
    if solver.getModelStatus() == highspy.HighsModelStatus.kUnknown:
        # Walls that are parallel but for rounding can stall the simplex method.
        solver.setOptionValue("solver", "ipm")
        solver.clearSolver()
        solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return np.zeros_like(room), np.zeros(cases, dtype=bool)
    solution = np.array(solver.getSolution().col_value).reshape(cases, -1).T
    return solution[:moves].reshape(room.shape), solution[moves:].sum(0) < _BALANCED
