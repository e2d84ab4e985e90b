"""Thicker walls and new ones."""

from collections.abc import Iterable, Iterator

import shapely

from ifc_checker.analysis.piers import build_of
from ifc_checker.base.units import Count, Metres
from ifc_checker.designing.brief import Brief
from ifc_checker.designing.changes import NewWall, Slot, Thickening, wall_ids
from ifc_checker.designing.fitting.rooms import partitions_of
from ifc_checker.facts.lines import LineFacts
from ifc_checker.facts.storey import StoreyFacts
from ifc_checker.geometry.axes import LEFT, RIGHT, Axis, extent
from ifc_checker.geometry.intervals import middle_of, overlap
from ifc_checker.geometry.shapes import Shape, filled, grow, union
from ifc_checker.geometry.tolerances import FLUSH, GAP, LEAST_OVERLAP
from ifc_checker.model.names import plain_id
from ifc_checker.plan.result import Line, Piece, Placed, Storey, Stretch

_BESIDE_THE_FACE: Metres = 0.2
"""The open air is looked for this far from a wall."""
_PROBES_ALONG: Count = 9
"""And at so many places along it."""
_WIDEST_ROOM: Metres = 12.0
"""A new wall is no longer."""
_CORRIDOR: Metres = 1.2
"""A new wall leaves at least a corridor beside it."""
DOOR_WIDTH: Metres = 0.9
"""That of the doorway in a new wall, and the most for one that stands in for a door."""
_DOOR_HEIGHT: Metres = 2.1
"""Unless the rules want it lower."""
_BESIDE_THE_DOOR: Metres = 0.5
"""A new wall has at least so much masonry on each side of its doorway."""
_WALL_GRID: Metres = 0.25
"""A new wall is tried at this spacing along the wall that it supports."""
_CLEAR_OF_OPENINGS: Metres = 0.7
"""A new wall that ends this far from the next opening leaves that where it is."""


def thickening(storey: Storey, line: Line, like: Placed, added: float, brief: Brief) -> Thickening | None:
    """Thickens the pieces of a line that are built like one. An outer wall grows inwards, so the outline stays."""
    parts = [part for part in line.placed if build_of(part) == build_of(like)]
    if (
        not brief.may("thicken")
        or brief.is_locked(part.wall for part in parts)
        or any(part.piece.curved for part in parts)
    ):
        return None
    stretch = min(part.start for part in parts), max(part.end for part in parts)
    half, tier = like.thickness / 2, line.tier_on(*stretch)
    core = Slot(line.axis, *stretch, like.offset - half, like.offset + half, tier.floor, tier.wall_top)
    inside = [
        one
        for one in (*line.beams, *line.tie_columns)
        if overlap(one.stretch, stretch) > one.length / 2 and one.width > half
    ]
    members = [plain_id(one.member.element.global_id) for one in inside if not brief.is_locked([one.member.element])]
    return _grown(core, (*wall_ids(parts), *members), like.material.name, added, storey)


def thickening_of_piece(storey: Storey, piece: Piece, added: float, brief: Brief) -> Thickening | None:
    if not brief.may("thicken") or brief.is_locked([piece.wall]) or piece.curved:
        return None
    core = Slot(piece.axis, *piece.stretch, -piece.thickness / 2, piece.thickness / 2, *piece.heights)
    return _grown(core, (plain_id(piece.wall.global_id),), piece.material.name, added, storey)


def _grown(core: Slot, walls: tuple[str, ...], material: str, added: float, storey: Storey) -> Thickening:
    def is_outer(side: int) -> bool:
        offset = middle_of(core.across) + side * (core.width / 2 + _BESIDE_THE_FACE)
        positions = (core.start + core.length * (number + 1 / 2) / _PROBES_ALONG for number in range(_PROBES_ALONG))
        return not shapely.contains_xy(storey.outline, [core.axis.point(at, offset) for at in positions]).all()

    on_the_left = (1 + is_outer(RIGHT) - is_outer(LEFT)) / 2
    return Thickening(
        core, tuple(dict.fromkeys(walls)), material, right=added * (1 - on_the_left), left=added * on_the_left
    )


def once_for_each_wall(thickenings: Iterable[Thickening | None]) -> list[Thickening]:
    """A wall that runs through several storeys is met in each, and must grow only once."""
    kept: list[Thickening] = []
    for one in sorted(filter(None, thickenings), key=lambda one: -round(one.added, 3)):
        if not any(map(one.continues, kept)):
            kept.append(one)
    return kept


def cross_walls(facts: StoreyFacts, stretch: Stretch, brief: Brief) -> Iterator[list[NewWall]]:
    """The ways to support a stretch by a new wall across the room, the best first. Each goes down to the ground."""
    line, middle = stretch.line, middle_of(stretch.interval)
    steps = int(stretch.length / 2 / 2 / _WALL_GRID)
    positions = [middle + step * _WALL_GRID for step in range(-steps, steps + 1)]
    positions.sort(
        key=lambda at: (any(overlap(gap, (at, at)) > -_CLEAR_OF_OPENINGS for gap in line.gaps), abs(at - middle))
    )
    for position in positions:
        for side in (LEFT, RIGHT):
            start = line.axis.point(position, side * (line.thickness / 2 + _BESIDE_THE_FACE))
            if walls := down_to_the_ground(facts, Axis(*start, -line.axis.uy, line.axis.ux), line, brief):
                yield walls


def down_to_the_ground(facts: StoreyFacts, axis: Axis, like: Line, brief: Brief) -> list[NewWall]:
    """New walls through the origin of an axis, in a storey and those below. There are none if any has no room."""
    walls = []
    for storey in reversed(facts.building.storeys[: facts.index + 1]):
        origin = shapely.Point(axis.point(0.0))
        if any(line.axis.is_parallel_to(axis) for line in storey.line_index.near(origin, 0.0)):
            break
        if storey.is_basement and not storey.outline.contains(origin):
            break
        if (wall := _across_the_room(facts, storey, axis, like, brief)) is None:
            return []
        walls.append(wall)
    return walls if brief.may("add-wall") else []


def _across_the_room(facts: StoreyFacts, storey: Storey, axis: Axis, like: Line, brief: Brief) -> NewWall | None:
    thickness = like.thickness
    strip = axis.band(-_WIDEST_ROOM, _WIDEST_ROOM, thickness)
    met = [
        (extent(axis, line.shape.intersection(strip)), line)
        for line in storey.line_index.near(strip, 0.0)
        if line.shape.intersection(strip).area > LEAST_OVERLAP
    ]
    behind = max((one for one in met if one[0].end <= 0), key=lambda one: one[0].end, default=None)
    ahead = min((one for one in met if one[0].start >= 0), key=lambda one: one[0].start, default=None)
    if not (behind and ahead and storey.outline.contains(shapely.Point(axis.point(0.0)))):
        return None
    (first, first_line), (last, last_line) = behind, ahead
    tiers = [
        line.tier_on(*extent(line.axis, line.shape.intersection(strip)).stretch) for line in (first_line, last_line)
    ]
    top = max(
        min((slab.bottom for slab in tier.slabs), default=max([tier.free_top, *(beam.top for beam in tier.bond_beams)]))
        for tier in tiers
    )
    slot = Slot(
        axis,
        middle_of(first.stretch),
        middle_of(last.stretch),
        -thickness / 2,
        thickness / 2,
        min(tier.floor for tier in tiers),
        top,
    )
    clear = slot._replace(start=first.end + GAP, end=last.start - GAP)
    is_long_enough = last.start - first.end >= DOOR_WIDTH + 2 * _BESIDE_THE_DOOR
    if not (is_long_enough and axis.crosses(first_line.axis) and axis.crosses(last_line.axis)) or _is_blocked(
        clear, storey
    ):
        return None
    highest = brief.limits.ask_as("opening", LineFacts(facts, like), "height", opening_type="door").most("height")
    middle, head = middle_of(clear.stretch), slot.bottom + min(highest or _DOOR_HEIGHT, _DOOR_HEIGHT)
    door = slot._replace(start=middle - DOOR_WIDTH / 2, end=middle + DOOR_WIDTH / 2, top=head)
    return NewWall(slot, door, (plain_id(like.main.wall.global_id),), like.material.name, like.main.wall.load_bearing)


def _is_blocked(wall: Slot, storey: Storey) -> bool:
    """Whether a partition, a column, a door or a stairwell is in the way, or a wall so near that no room is left."""
    ceilings = {slab: None for line in storey.lines for slab in line.slabs}
    holes = [filled(slab.shape).difference(slab.net_shape) for slab in (*storey.floor_slabs, *ceilings)]
    things: list[Shape] = [
        *(piece.body for piece in partitions_of(storey)),
        *(column.shape for column in storey.columns),
        *(line.shape for line in storey.lines),
        *holes,
        *(
            grow(line.shape, _CORRIDOR)
            for line in storey.lines
            if line.axis.is_parallel_to(wall.axis)
            and overlap(extent(wall.axis, line.shape).stretch, wall.stretch) > _BESIDE_THE_DOOR
        ),
        *(
            grow(line.strip(*door.stretch), 2 * GAP)
            for line in storey.lines
            for door in line.openings
            if door.kind == "door"
        ),
    ]
    return grow(wall.plan, FLUSH).intersection(union(things)).area > LEAST_OVERLAP or not storey.outline.contains(
        wall.plan
    )
