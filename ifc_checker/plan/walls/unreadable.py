"""Finds the walls that cannot be measured, and refuses a file whose length unit is wrong."""

from collections.abc import Sequence
from statistics import median

import numpy as np

from ifc_checker.base.errors import InputError
from ifc_checker.base.units import Metres
from ifc_checker.geometry import solids
from ifc_checker.geometry.intervals import length_of
from ifc_checker.model.elements import Element, Model
from ifc_checker.plan.result import Piece

_LOWEST_TYPICAL_WALL: Metres = 0.1
"""Where most walls are lower, metres or feet have been declared as centimetres or millimetres."""
_HIGHEST_TYPICAL_WALL: Metres = 150.0
"""Where most walls are higher, centimetres or millimetres have been declared as metres."""


def require_plausible_size(model: Model) -> None:
    walls = [wall for wall in model.walls if wall.bodies]
    heights = [length_of(solids.heights_of(wall.solids)) for wall in walls]
    if heights and not _LOWEST_TYPICAL_WALL <= (typical := median(heights)) <= _HIGHEST_TYPICAL_WALL:
        height = min(heights, key=lambda candidate: abs(candidate - typical))
        wall = walls[heights.index(height)]
        raise InputError(
            f"{model.source.file}: wall '{wall.name}' ({wall.global_id}) is {height:.4g} m high, and most others are "
            "like it. The file's length unit does not match its numbers; export it again."
        )


def unreadable_walls(walls: Sequence[Element], runs: Sequence[Piece]) -> list[Element]:
    """The walls that gave no run, other than those that only group other walls."""
    measured = {id(run.wall) for run in runs}
    return [wall for wall in walls if id(wall) not in measured and not wall.is_container]


def why_unreadable(wall: Element) -> str:
    if wall.problem:
        return wall.problem
    width, depth = np.ptp(np.concatenate([solids.plan_points(solid) for solid in wall.solids]), axis=0)
    return f"its body, {width:.2f} by {depth:.2f} m in plan, has no wall's shape (is a size off by a unit?)"
