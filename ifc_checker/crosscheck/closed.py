"""Closed: finds the rooms that lack a bearing wall on one side."""

from collections.abc import Iterator

import shapely

from ifc_checker.base.text import Text
from ifc_checker.base.units import Metres, SquareMetres
from ifc_checker.crosscheck.claims import Mismatch, StoreyClaim, ids_of
from ifc_checker.crosscheck.raw import RawModel
from ifc_checker.geometry.shapes import Shape, filled, grow, polygons, union, without_fins, without_gaps
from ifc_checker.geometry.tolerances import FAR

EYE_LEVEL: Metres = 1.4
"""What stands at this height above a floor shuts a room off. What lies wholly above it may cover the room."""

_JOINT: Metres = 0.12
"""Walls that come this near to each other meet."""

_PAST_THE_END: Metres = 0.35
"""A wall ends in the open if nothing is enclosed this far past its end, which clears the wall that it may end in."""

_DEEPEST_PORCH: Metres = 2.5
"""A roofed space between free ends that is no deeper is a porch. A deeper one is a room that lacks a wall."""

_DEEPEST_LOBBY: Metres = 1.5
"""Shut off by glazing or a light wall, such a space is a room from this depth on."""

_WIDEST_DOOR: Metres = 1.2
"""A gap up to this wide between screens is a door, and leaves the space shut off."""

_LEAST_RING: SquareMetres = 1.0
"""Walls that enclose no more than this, beside their own area, close no ring."""

_OPEN_SIDE = Text("open side of the storey", "katın açık kenarı")
_OPEN_RING = Text(
    "The bearing walls do not close round a room. Model the missing wall; if it is there, list it in walls.include or "
    "elements.walls.",
    "Taşıyıcı duvarlar bir odanın çevresinde kapanmıyor. Eksik duvarı modelleyin; varsa walls.include veya "
    "elements.walls listesine yazın.",
)


def open_sides(storey: StoreyClaim, level: int, raw: RawModel) -> Iterator[Mismatch]:
    walls = [claim.whole for claim in storey.walls]
    if not walls:
        return
    masonry = without_gaps(union(wall.shape for wall in walls), _JOINT)
    ring, hull, eye_level = filled(masonry), masonry.convex_hull, storey.floor + EYE_LEVEL
    if ring.area < masonry.area + _LEAST_RING:
        yield Mismatch("closed", level, hull, eye_level, _OPEN_SIDE, ids_of(walls), _OPEN_RING)
        return
    rooms = grow(without_fins(ring, max(wall.thickness for wall in walls) + _JOINT), _PAST_THE_END + _JOINT)
    tips = ((wall, wall.axis.point(tip)) for wall in walls for tip in (wall.start, wall.end))
    free_ends = [(wall, shapely.Point(tip)) for wall, tip in tips if not shapely.contains_xy(rooms, *tip)]
    if not free_ends:
        return
    overhead = [slab.plan for slab in raw.slabs.near(hull, (eye_level, FAR)) if slab.top > eye_level]
    roofed = hull.intersection(union([*overhead, storey.unmodelled])) if overhead else hull
    shut_off = _shut_off(ring, hull, eye_level, raw)
    for space in polygons(without_fins(roofed.difference(ring), _DEEPEST_LOBBY)):
        ends = [wall for wall, tip in free_ends if space.distance(tip) < _DEEPEST_LOBBY]
        is_deep = not grow(space, -_DEEPEST_PORCH / 2).is_empty
        if ends and (is_deep or space.intersection(shut_off).area > space.area / 2):
            yield Mismatch("closed", level, space, eye_level, _OPEN_SIDE, ids_of(ends), _OPEN_RING)


def _shut_off(ring: Shape, hull: Shape, height: float, raw: RawModel) -> Shape:
    """What the ring encloses together with everything else that stands at a height."""
    screens = (
        one for heap in (raw.walls, raw.fillings, raw.others) for one in heap.near(hull, (height, height + _JOINT))
    )
    return filled(without_gaps(union([ring, *(screen.plan for screen in screens)]), _WIDEST_DOOR))
