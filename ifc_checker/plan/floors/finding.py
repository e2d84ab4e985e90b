"""Finds a building's floors: from its slabs, from the feet of its walls, and last from the file's own storeys."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ifc_checker.base.averages import weighted_median
from ifc_checker.base.units import Count, Decimals, Metres, Share
from ifc_checker.geometry.shapes import Shape
from ifc_checker.geometry.tolerances import GAP
from ifc_checker.model.elements import Level
from ifc_checker.model.glossary import hints_at
from ifc_checker.model.sizes import HEAD_HEIGHT
from ifc_checker.plan.floors import attics
from ifc_checker.plan.floors.extents import inside_of, rising_past
from ifc_checker.plan.floors.file_storeys import heights_of, names_for
from ifc_checker.plan.floors.floor import Floor, is_same_level
from ifc_checker.plan.result import Member, Piece, Structure
from ifc_checker.plan.tolerances import FULL_STOREY, HEADROOM, LEAST_FLOOR, SAME_LEVEL, THINNEST_WALL

_WELL_PAST: Metres = 0.5
"""A wall or column that reaches this far past a level passes through it, and does not merely overrun it."""
_LEAST_WALL_LENGTH: Metres = 1.0
"""A level with less wall on it is a roof with a chimney."""
_FEWEST_COLUMNS: Count = 3
"""Fewer columns cannot hold up a storey by themselves."""
_WALLED_EDGE: Share = 0.3
"""A slab off the floor's level is a step of that floor if storey-high walls start on this much of its edge."""
_TOWARDS_THE_LOWER_FLOOR: Metres = 0.1
"""A slab halfway between two floors belongs to the lower one, by this margin."""
_SAME_WEIGHT: Decimals = 2
"""Of two levels whose areas or lengths agree so far, the lower is tried first."""


class Floors(NamedTuple):
    floors: list[Floor]
    """The floors from the lowest up."""
    has_roof_room: bool
    """Whether there is a floor under the roof with windows or partitions, but no bearing walls round it."""


class _PossibleFloor(NamedTuple):
    height: float
    clearance: float = HEADROOM
    """How far it must be from every floor found so far."""


class _Cluster(NamedTuple):
    height: float
    weight: float


def find_floors(structure: Structure, levels: Sequence[Level]) -> Floors:
    runs = [run for run in structure.runs if run.thickness >= THINNEST_WALL and not _is_named_foundation(run)]
    slabs = _floor_slabs(structure.slabs)
    level_heights = heights_of(levels)

    heights: list[float] = []
    for height, clearance in (
        *_at_slabs(slabs, runs, structure),
        *_at_feet_of_walls(runs, slabs),
        *_at_storeys_of_the_file(level_heights.values(), runs, structure),
    ):
        if all(abs(height - other) >= clearance for other in heights) and _is_built_on(height, runs, structure):
            heights.append(height)
    heights.sort()

    has_roof_room = False
    while len(heights) > 1 and attics.is_open_roof(heights[-1], runs, structure.slabs):
        heights.pop()
    if len(heights) > 1 and not attics.is_storey(heights[-1], runs, slabs, level_heights.values()):
        has_roof_room = attics.shows_a_room(heights.pop(), runs, slabs)

    floors = [
        Floor(
            height=height,
            name=name,
            slabs=_slabs_of(height, heights, slabs, runs),
            is_pitched=height == heights[-1] and attics.is_pitched(height, runs),
        )
        for height, name in zip(heights, names_for(heights, runs, level_heights), strict=True)
    ]
    return Floors(floors, has_roof_room)


def _at_slabs(slabs: list[Member], runs: list[Piece], structure: Structure) -> Iterator[_PossibleFloor]:
    """The levels with a large slab between the walls that go on up. One beside them is the roof of a lower wing."""

    def floor_area(slab: Member) -> float:
        if (height := round(slab.top, _SAME_WEIGHT)) not in inside:
            high = attics.standing_on(height, runs, HEAD_HEIGHT)
            walls = [*rising_past(height + HEAD_HEIGHT, high), *(run.body for run in high if run.is_raking)]
            # A storey on columns has no walls to tell by.
            inside[height] = inside_of(walls) if walls else structure.hull
        return slab.shape.intersection(inside[height]).area

    inside: dict[float, Shape] = {}
    for height, area in _clusters((slab.top, floor_area(slab)) for slab in slabs):
        whole = sum(one.shape.intersection(structure.hull).area for one in slabs if is_same_level(one.top, height))
        between_walls = inside[round(height, _SAME_WEIGHT)].area
        if whole >= LEAST_FLOOR * structure.hull.area and area >= LEAST_FLOOR * between_walls:
            yield _PossibleFloor(height)


def _at_feet_of_walls(runs: list[Piece], slabs: list[Member]) -> Iterator[_PossibleFloor]:
    """The levels where at least half as much wall starts as passes through. A slab there gives the exact height."""
    for height, length in _clusters((run.bottom, run.length) for run in runs if run.height >= HEADROOM):
        passing = sum(run.length for run in runs if run.bottom + _WELL_PAST < height < run.eaves - _WELL_PAST)
        near = [slab for slab in slabs if is_same_level(slab.top, height)]
        if length >= passing / 2 and (near or not _is_second_lift(height, runs)):
            yield _PossibleFloor(max(near, key=lambda slab: slab.shape.area).top if near else height)


def _is_second_lift(height: float, runs: list[Piece]) -> bool:
    """Whether the walls that start at a level are too low for a storey, and only raise those under them."""
    starting = [run for run in runs if is_same_level(run.bottom, height)]
    lower = [run for run in runs if run.bottom < height - _WELL_PAST and is_same_level(run.top, height)]
    return bool(lower) and all(run.top < height + FULL_STOREY for run in starting)


def _at_storeys_of_the_file(
    heights: Iterable[float], runs: list[Piece], structure: Structure
) -> Iterator[_PossibleFloor]:
    """The file's storeys that walls run through, round half the building, with a full storey below and above."""
    for height in sorted(heights):
        through = [run for run in runs if run.bottom < height - FULL_STOREY and run.eaves > height + FULL_STOREY]
        if sum(run.length for run in through) > structure.hull.length / 2:
            yield _PossibleFloor(height, clearance=FULL_STOREY)


def _is_built_on(height: float, runs: list[Piece], structure: Structure) -> bool:
    """Whether walls stand on a level, which tells a floor from a roof."""
    if sum(run.length for run in attics.standing_on(height, runs, HEAD_HEIGHT)) >= _LEAST_WALL_LENGTH:
        return True
    # An open storey on columns under walled ones must not vanish.
    columns = [
        column for column in structure.columns if column.bottom < height + _WELL_PAST and column.top > height + HEADROOM
    ]
    return len(columns) >= _FEWEST_COLUMNS and any(run.bottom > height + HEADROOM for run in runs)


def _is_named_foundation(run: Piece) -> bool:
    return run.height < FULL_STOREY and hints_at("foundation", f"{run.wall.name} {run.wall.description}")


def _floor_slabs(slabs: list[Member]) -> list[Member]:
    """The level, structural slabs that can be walked on."""
    level = [slab for slab in slabs if slab.is_structural_floor]

    def hides(other: Member, slab: Member) -> bool:
        is_over_a_crawl_space = SAME_LEVEL < other.top - slab.top < HEADROOM
        is_under_its_boards = is_same_level(other.top, slab.top) and slab.thickness < other.thickness / 2
        return (is_over_a_crawl_space or is_under_its_boards) and (
            slab.shape.intersection(other.shape).area > slab.shape.area / 2
        )

    return [slab for slab in level if not any(hides(other, slab) for other in level if other is not slab)]


def _clusters(weighted: Iterable[tuple[float, float]]) -> list[_Cluster]:
    """Gather (height, weight) pairs that lie on one level, each at its median height and the heaviest first."""
    groups: dict[float, list[tuple[float, float]]] = {}
    lowest = None
    for height, weight in sorted(weighted):
        if lowest is None or not is_same_level(height, lowest):
            lowest = height
        groups.setdefault(lowest, []).append((height, weight))
    clusters = [_Cluster(weighted_median(group), sum(weight for _, weight in group)) for group in groups.values()]
    return sorted(clusters, key=lambda cluster: -round(cluster.weight, _SAME_WEIGHT))


def _slabs_of(height: float, heights: list[float], slabs: list[Member], runs: list[Piece]) -> tuple[Member, ...]:
    """The slabs of the floor at a height, with the steps of a split level."""

    def is_step(slab: Member) -> bool:
        """Whether storey-high walls start on a slab, as they do on a step and not on a stair's landing."""
        starts = [run for run in runs if is_same_level(run.bottom, slab.top) and run.top > slab.top + HEADROOM]
        walled = sum(run.length for run in starts if run.body.distance(slab.shape) < GAP)
        return walled > _WALLED_EDGE * slab.shape.length

    def nearest_floor(slab: Member) -> float:
        return min(heights, key=lambda other: abs(slab.top - other - _TOWARDS_THE_LOWER_FLOOR))

    near = [slab for slab in slabs if abs(slab.top - height) < HEADROOM and nearest_floor(slab) == height]
    return tuple(slab for slab in near if is_same_level(slab.top, height) or is_step(slab))
