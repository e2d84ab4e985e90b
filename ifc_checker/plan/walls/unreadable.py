"""Finds the walls that cannot be measured."""

from collections.abc import Sequence

import numpy as np

from ifc_checker.geometry import solids
from ifc_checker.model.elements import Element
from ifc_checker.plan.result import Piece


def unreadable_walls(walls: Sequence[Element], runs: Sequence[Piece]) -> list[Element]:
    """The walls that gave no run, other than those that only group other walls."""
    measured = {id(run.wall) for run in runs}
    return [wall for wall in walls if id(wall) not in measured and not wall.is_container]


def why_unreadable(wall: Element) -> str:
    if wall.problem:
        return wall.problem
    width, depth = np.ptp(np.concatenate([solids.plan_points(solid) for solid in wall.solids]), axis=0)
    return f"its body, {width:.2f} by {depth:.2f} m in plan, has no wall's shape (is a size off by a unit?)"
