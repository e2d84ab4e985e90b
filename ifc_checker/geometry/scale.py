"""Refuses a file whose length unit is wrong."""

from statistics import median

from ifc_checker.base.errors import InputError
from ifc_checker.base.units import Metres
from ifc_checker.geometry import solids
from ifc_checker.geometry.intervals import length_of
from ifc_checker.model.elements import Model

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
