"""Finds the masonry that a wall lacks where an opening or a lintel was drawn into its body."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from shapely import Polygon

from ifc_checker.designing.changes import Slot
from ifc_checker.designing.shaping import swept
from ifc_checker.geometry import solids
from ifc_checker.geometry.axes import extent
from ifc_checker.geometry.intervals import Interval, middle_of, overlap
from ifc_checker.geometry.shapes import EMPTY, areal, polygons, without_fins
from ifc_checker.geometry.tolerances import EXPORT_ERROR, GAP, LEAST_OVERLAP, THINNEST_COAT
from ifc_checker.model.elements import Element, Solid


class Plug(NamedTuple):
    wall: int
    body: int
    """The numbers of the wall and of its body that it joins."""
    solid: Solid
    face: Polygon


class Plugs:
    """It remembers its answers, since a search moves the same opening many times."""

    def __init__(self) -> None:
        self._known: dict[tuple[object, ...], tuple[Sequence[Element], list[Plug]]] = {}

    def of(self, walls: Sequence[Element], slot: Slot) -> list[Plug]:
        if (key := (slot, *map(id, walls))) not in self._known:
            # The walls are kept with the answer, so that no others get their identities.
            self._known[key] = walls, list(_plugs(walls, slot))
        _, plugs = self._known[key]
        return plugs


def _plugs(walls: Sequence[Element], slot: Slot) -> Iterator[Plug]:
    """One for each layer. A sill or a spandrel that is a wall of its own grows, rather than the pier beside it."""
    near = [number for number, wall in enumerate(walls) if any(_touches(solid, slot) for solid in wall.solids)]
    near.sort(key=lambda number: not slot.takes_in(slot.along(walls[number].solids), slot.heights))
    standing = [solid for number in near for solid in walls[number].solids if _touches(solid, slot)]
    for number in near:
        for place, body in enumerate(walls[number].bodies):
            for across in filter(None, (_band(solid, slot) for solid in body.solids if _touches(solid, slot))):
                rest = slot.face.difference(solids.section(standing, slot.axis.shifted(middle_of(across))))
                for face in polygons(areal(without_fins(rest, EXPORT_ERROR)) if rest.area > LEAST_OVERLAP else EMPTY):
                    standing.append(solid := swept(face, slot.axis, across))
                    yield Plug(number, place, solid, face)


def _touches(solid: Solid, slot: Slot) -> bool:
    return min(overlap(slot.along([solid]), slot.stretch), overlap((solid.bottom, solid.top), slot.heights)) > -GAP


def _band(solid: Solid, slot: Slot) -> Interval | None:
    """Where a solid lies across the wall, as it stands round a slot. Its other legs may lie anywhere."""
    right, left = solids.offsets([solid], slot.axis)
    if slot.right - THINNEST_COAT < right < left < slot.left + THINNEST_COAT:
        return right, left
    around = slot.axis.strip(slot.start - GAP, slot.end + GAP, slot.right - THINNEST_COAT, slot.left + THINNEST_COAT)
    heights = middle_of(slot.heights), slot.top + GAP / 2, slot.bottom - GAP / 2
    cuts = (solids.plan_section([solid], height).intersection(around) for height in heights)
    reaches = [extent(slot.axis, cut) for cut in cuts if cut.area > 0]
    return max(reaches, key=lambda reach: round(reach.width, 3)).across if reaches else None
