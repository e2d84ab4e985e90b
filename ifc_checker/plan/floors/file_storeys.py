"""What the file's own storeys tell: their heights, the names of the floors, and where the ground is."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise

from ifc_checker.base.units import Metres
from ifc_checker.model.elements import Level
from ifc_checker.model.glossary import hints_at
from ifc_checker.plan.floors.floor import Floor
from ifc_checker.plan.result import Piece
from ifc_checker.plan.tolerances import ABOUT_LEVEL

_STARTS_AT_THE_FLOOR: Metres = 0.6
"""Walls whose feet are this near to a floor were drawn for it, from the top or the underside of its slab."""


def heights_of(levels: Sequence[Level]) -> dict[Level, float]:
    """The height of each storey of the file: by its placement, or by its Elevation where all are placed alike."""
    if len(levels) < 2 or _differ(level.placed_at for level in levels):
        return {level: level.placed_at for level in levels}
    return {level: level.placed_at + (level.elevation or 0.0) for level in levels}


def names_for(heights: list[float], runs: list[Piece], level_heights: dict[Level, float]) -> list[str]:
    """A name for each floor: that of the storey its walls belong to, or of the nearest storey, or else its height."""
    are_placed_apart = _differ(level_heights.values())
    names: list[str] = []
    for height in heights:
        homes = Counter(
            run.wall.level for run in runs if abs(run.bottom - height) < _STARTS_AT_THE_FLOOR and run.wall.level
        )
        distances = {level: abs(own - height) for level, own in level_heights.items()}
        near = sorted((level for level in distances if distances[level] < ABOUT_LEVEL), key=distances.__getitem__)
        used = [level for level, _ in homes.most_common() if level in near or not are_placed_apart]
        name = next((level.name for level in used + near if level.name and level.name not in names), None)
        names.append(name or f"{height:+.2f}")
    return names


def ground_level(floors: Sequence[Floor], levels: Sequence[Level]) -> float:
    """A guess at the ground: from the storeys' names, or else from the level that the architect calls zero."""
    for floor in floors:
        if hints_at("ground", floor.name) and not hints_at("basement", floor.name):
            return floor.height
    over_basements = [above for floor, above in pairwise(floors) if hints_at("basement", floor.name)]
    if over_basements:
        return over_basements[-1].height
    zeros = (height - level.elevation for level, height in heights_of(levels).items() if level.elevation is not None)
    zero = next(zeros, 0.0)
    return next((floor.height for floor in floors if abs(floor.height - zero) <= ABOUT_LEVEL), floors[0].height)


def _differ(heights: Iterable[float]) -> bool:
    return len({round(height, 3) for height in heights}) > 1
