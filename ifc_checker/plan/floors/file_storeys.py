"""What the file's own storeys tell: their heights, the names of the floors, and where the ground is."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise

from ifc_checker.base.units import Metres
from ifc_checker.model.elements import Level
from ifc_checker.model.glossary import hints_at
from ifc_checker.plan.floors.floor import Floor
from ifc_checker.plan.result import Piece, Storey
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
    zero = _zero(levels)
    if hints_at("basement", floors[-1].name) and floors[-1].height < zero - ABOUT_LEVEL:
        return zero
    return next((floor.height for floor in floors if abs(floor.height - zero) <= ABOUT_LEVEL), floors[0].height)


def is_ground_in_doubt(storeys: Sequence[Storey], levels: Sequence[Level], given_ground: float | None) -> bool:
    """Whether too little shows that a building's basements lie underground.

    A storey's name may say so, and so may its lying below zero. One of the two is enough for a storey that has neither
    a door nor a low window to the open air. A given ground is doubted only where it buries the whole building.
    """
    basements = [storey for storey in storeys if storey.is_basement]
    if given_ground is not None:
        return bool(basements) and given_ground > storeys[-1].top
    zero = _zero(levels)

    def is_underground(storey: Storey) -> bool:
        signs = hints_at("basement", storey.name) + (storey.elevation < zero - ABOUT_LEVEL)
        sills = (opening.sill for line in storey.lines if line.is_outer(storey.outline) for opening in line.openings)
        looks_out = any(sill < storey.elevation + storey.height / 2 for sill in sills)
        return signs > looks_out

    return not all(map(is_underground, basements))


def _zero(levels: Sequence[Level]) -> float:
    """The height that the architect calls zero."""
    zeros = (height - level.elevation for level, height in heights_of(levels).items() if level.elevation is not None)
    return next(zeros, 0.0)


def _differ(heights: Iterable[float]) -> bool:
    return len({round(height, 3) for height in heights}) > 1
