"""Finds a building's floors from its slabs and walls. The file's own storeys only lend their names."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ifc_checker.model.elements import Level
from ifc_checker.model.glossary import hints_at
from ifc_checker.plan.geometry import GAP, extent, grow, weighted_median
from ifc_checker.plan.grouping import Structure
from ifc_checker.plan.members import Member
from ifc_checker.plan.runs import Run

HEADROOM = 1.8
"""Floors nearer to each other than this belong to one storey."""
_SAME_LEVEL = 0.35
_KNEE_WALL = 0.4


class Floor(NamedTuple):
    height: float
    name: str
    slabs: tuple[Member, ...]
    """The slabs of this floor, at whatever step of a split level."""
    is_pitched: bool
    """The walls on it are knee walls and gables."""

    def height_at(self, run: Run) -> float:
        steps = [slab for slab in self.slabs if abs(slab.top - self.height) > _SAME_LEVEL]
        if not any(slab.shape.distance(run.body) < GAP for slab in steps):
            return self.height
        # A wall between two steps of a split level stands on the one it starts from.
        margin = grow(run.body, GAP)
        contacts = [(slab.top, slab.shape.intersection(margin)) for slab in self.slabs]
        lengths = [(top, extent(run.axis, contact)[:2]) for top, contact in contacts if not contact.is_empty]
        longest = max(end - start for _, (start, end) in lengths)
        beside = [top for top, (start, end) in lengths if end - start > 0.5 * longest]
        return min(beside, key=lambda top: (abs(top - run.bottom) > _SAME_LEVEL, top))


class Floors(NamedTuple):
    floors: list[Floor]
    has_roof_room: bool
    """Under the roof there is a floor with windows or partitions, but no bearing walls around it."""


def find_floors(structure: Structure, levels: Sequence[Level]) -> Floors:
    runs = [run for run in structure.runs if run.thickness >= 0.06 and not _is_named_foundation(run)]
    slabs = _floor_slabs(structure.slabs)
    level_heights = heights_of(levels)
    heights: list[float] = []

    def accept(height: float, distance: float = HEADROOM) -> None:
        if all(abs(height - other) >= distance for other in heights) and _has_own_walls(height, runs, structure):
            heights.append(height)

    for height, area in _clusters((slab.top, slab.shape.intersection(structure.hull).area) for slab in slabs):
        if area >= 0.25 * structure.hull.area:
            accept(height)
    for height, length in _clusters((run.bottom, run.length) for run in runs if run.top - run.bottom >= HEADROOM):
        if length >= 0.5 * sum(run.length for run in runs if run.bottom + 0.5 < height < run.eaves - 0.5):
            near = [slab for slab in slabs if abs(slab.top - height) <= _SAME_LEVEL]
            accept(max(near, key=lambda slab: slab.shape.area).top if near else height)
    for height in sorted(level_heights.values()):
        through = [run for run in runs if run.bottom < height - 2.2 and run.eaves > height + 2.2]
        if sum(run.length for run in through) > 0.5 * structure.hull.length:
            accept(height, 2.2)
    heights.sort()

    has_roof_room = False
    if len(heights) > 1 and not _is_storey(top := heights[-1], runs, slabs, level_heights.values()):
        above = [run for run in runs if run.top > top + 1.5]
        has_floor = any(abs(slab.top - top) <= _SAME_LEVEL for slab in slabs)
        has_roof_room = has_floor and any(not run.could_bear or _has_window_above(run, top) for run in above)
        heights.pop()

    names = _names(heights, runs, level_heights)
    floors = [
        Floor(
            height, name, _slabs_of(height, heights, slabs, runs), height == heights[-1] and _is_pitched(height, runs)
        )
        for height, name in zip(heights, names, strict=True)
    ]
    return Floors(floors, has_roof_room)


def heights_of(levels: Sequence[Level]) -> dict[Level, float]:
    """Where each of the file's storeys is: by its placement, unless all are placed alike."""
    if len({round(level.placed_at, 3) for level in levels}) > 1:
        return {level: level.placed_at for level in levels}
    return {level: level.placed_at + (level.elevation or 0.0) * (len(levels) > 1) for level in levels}


def ground_level(floors: Sequence[Floor], levels: Sequence[Level]) -> float:
    """A guess: from the storeys' names, else from the level that the architect calls zero."""
    named = [floor for floor in floors if hints_at("ground", floor.name) and not hints_at("basement", floor.name)]
    if named:
        return named[0].height
    basements = [number for number, floor in enumerate(floors[:-1]) if hints_at("basement", floor.name)]
    if basements:
        return floors[basements[-1] + 1].height
    datums = [height - level.elevation for level, height in heights_of(levels).items() if level.elevation is not None]
    datum = datums[0] if datums else 0.0
    return next((floor.height for floor in floors if abs(floor.height - datum) <= 1.0), floors[0].height)


def _is_named_foundation(run: Run) -> bool:
    return run.top - run.bottom < 2.2 and hints_at("foundation", f"{run.wall.name} {run.wall.description}")


def _floor_slabs(slabs: list[Member]) -> list[Member]:
    """Level, structural slabs with headroom: not a raft under a crawl space, nor boards laid on a slab."""
    level = [slab for slab in slabs if slab.is_level and not slab.is_finish]

    def is_hidden(slab: Member) -> bool:
        return any(
            slab.shape.intersection(other.shape).area > 0.5 * slab.shape.area
            for other in level
            if other is not slab
            and (
                _SAME_LEVEL < other.top - slab.top < HEADROOM
                or (abs(other.top - slab.top) <= _SAME_LEVEL and other.thickness > 2 * slab.thickness)
            )
        )

    return [slab for slab in level if not is_hidden(slab)]


def _clusters(weighted: Iterable[tuple[float, float]]) -> list[tuple[float, float]]:
    """Heights that lie together, as (their median, their weight), heaviest first."""
    groups: list[list[tuple[float, float]]] = []
    for height, weight in sorted(weighted):
        if not groups or height - groups[-1][0][0] > _SAME_LEVEL:
            groups.append([])
        groups[-1].append((height, weight))
    found = [(weighted_median(group), sum(weight for _, weight in group)) for group in groups]
    return sorted(found, key=lambda cluster: -round(cluster[1], 2))


def _standing_on(height: float, runs: Iterable[Run], rise: float) -> list[Run]:
    return [run for run in runs if run.bottom < height + 1.2 and run.top >= height + rise]


def _has_own_walls(height: float, runs: list[Run], structure: Structure) -> bool:
    if sum(run.length for run in _standing_on(height, runs, 1.5)) >= 1.0:
        return True
    # An open storey on columns under walled ones must not vanish.
    columns = [column for column in structure.columns if column.bottom < height + 0.5 < height + HEADROOM < column.top]
    return len(columns) >= 3 and any(run.bottom > height + HEADROOM for run in runs)


def _is_pitched(height: float, runs: list[Run]) -> bool:
    standing = _standing_on(height, runs, _KNEE_WALL)
    low = [run for run in standing if run.eaves < height + HEADROOM]
    if not any(run.top > height + 1.5 and run.top > run.eaves + 0.5 for run in low):
        return False
    return sum(run.length for run in low) > 0.3 * sum(run.length for run in standing)


def _is_storey(height: float, runs: list[Run], slabs: list[Member], levels: Iterable[float]) -> bool:
    """Whether the top floor has walls of its own, rather than gables alone."""
    standing = _standing_on(height, runs, _KNEE_WALL)
    if not _is_pitched(height, runs):
        return any(abs(standing[0].axis.sin(run.axis)) > 0.5 for run in standing) or len(standing) > 2
    has_floor = any(abs(other - height) <= _SAME_LEVEL for other in [*(slab.top for slab in slabs), *levels])
    walled = [run for run in standing if run.could_bear and run.eaves >= height + _KNEE_WALL and run.thickness > 0.14]
    return has_floor and any(abs(walled[0].axis.sin(run.axis)) > 0.5 for run in walled)


def _has_window_above(run: Run, height: float) -> bool:
    holes = [cut.outline for cut in run.cuts] + [ring.envelope for ring in getattr(run.elevation, "interiors", ())]
    return any(hole.bounds[1] > height - 0.1 and hole.area > 0.5 for hole in holes)


def _slabs_of(height: float, heights: list[float], slabs: list[Member], runs: list[Run]) -> tuple[Member, ...]:
    def is_step(slab: Member) -> bool:
        """A landing is no step of a split level: no storey-high wall starts on it."""
        starts = [run for run in runs if abs(run.bottom - slab.top) <= _SAME_LEVEL and run.top > slab.top + HEADROOM]
        return sum(run.length for run in starts if run.body.distance(slab.shape) < GAP) > 0.3 * slab.shape.length

    def owner(slab: Member) -> float:
        return min(heights, key=lambda other: abs(slab.top - other - 0.1))

    near = [slab for slab in slabs if abs(slab.top - height) < HEADROOM and owner(slab) == height]
    return tuple(slab for slab in near if abs(slab.top - height) <= _SAME_LEVEL or is_step(slab))


def _names(heights: list[float], runs: list[Run], levels: dict[Level, float]) -> list[str]:
    placed_apart = len({round(height, 3) for height in levels.values()}) > 1
    names: list[str] = []
    for height in heights:
        homes = Counter(run.wall.level for run in runs if abs(run.bottom - height) < 0.6 and run.wall.level)
        near = sorted(
            (level for level in levels if abs(levels[level] - height) < 1.0),
            key=lambda level: abs(levels[level] - height),
        )
        used = [level for level, _ in homes.most_common() if level in near or not placed_apart]
        name = next((level.name for level in used + near if level.name and level.name not in names), None)
        names.append(name or f"{height:+.2f}")
    return names
