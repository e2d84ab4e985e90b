"""Finds where a bay of wall ends that has no storey on it: at the roof of the rooms beside it, or at its eaves."""

from collections.abc import Sequence
from statistics import median_low
from typing import NamedTuple

import shapely

from ifc_checker.base.units import Metres, Share, SquareMetres
from ifc_checker.geometry import solids
from ifc_checker.geometry.axes import LEFT, RIGHT
from ifc_checker.geometry.index import Index
from ifc_checker.geometry.intervals import Interval, length_of, overlap
from ifc_checker.geometry.shapes import Shape, box, box_round, clip, filled, holes_of, shadow, union, without_gaps
from ifc_checker.geometry.tolerances import FAR, GAP
from ifc_checker.plan.floors.eaves import Eaves, crests_of, eaves_over
from ifc_checker.plan.floors.planes import WIDEST_JOINT, Plane
from ifc_checker.plan.result import Member, Piece
from ifc_checker.plan.tolerances import BEDDING, BESIDE_A_SLAB, FULL_STOREY, HEADROOM, LONGEST_STUB

_ROOF_VOID: Metres = 1.5
"""A roof up to this far above a wall closes that wall's storey: some walls are drawn only to a false ceiling."""
_INTO_THE_ROOM: Metres = 0.6
"""What covers a room is looked for this far from the wall's face, past other leaves and the edge of the slab."""
_PROBES: tuple[Share, ...] = (0.2, 0.5, 0.8)
"""A bay is looked at at these shares of its length, and the middle answer counts. A hatch or a canopy takes one."""
_LARGEST_LANDING: SquareMetres = 6.0
"""A smaller slab with another close above it is a landing or a shelf."""
_HIGHEST_KNEELER: Metres = 1.0
"""A gable may start with a step this high above the walls at its sides. It is measured from those."""


class Lid(NamedTuple):
    height: float
    """The top of the flat roof, or else the eaves."""
    is_slab: bool = False
    is_raking: bool = False
    is_outer: bool = False
    """Whether it has a room on one side only."""


class Lids:
    """The lids of one storey's walls."""

    def __init__(self, floor: float, rooms: Shape, slabs: Sequence[Member]) -> None:
        overhead = [slab for slab in slabs if slab.top > floor + HEADROOM and not slab.is_floor_finish]
        self._covers = Index(overhead, [filled(slab.shape) for slab in overhead])
        flat = union(slab.shape for slab in overhead if slab.is_level)
        # A courtyard or a stairwell is a hole in the roofs round it, and its walls end where those do.
        self._rooms = rooms.difference(holes_of(without_gaps(flat, WIDEST_JOINT)))
        shapely.prepare(self._rooms)
        self._eaves: dict[tuple[object, ...], Eaves | None] = {}

    def over(self, plane: Plane, stretch: Interval, floor: float) -> Lid | None:
        """None where neither a slab nor any masonry of the storey says where a bay ends."""
        runs = [run for run, own in plane.stretches.items() if run.top > floor and overlap(own, stretch) > 0]
        reach = max([floor + HEADROOM, *(run.top for run in runs)]) + _ROOF_VOID
        start, _ = stretch
        shares = _PROBES if length_of(stretch) > LONGEST_STUB else (1 / 2,)
        lids = [self._at(start + share * length_of(stretch), plane, stretch, floor, reach) for share in shares]
        return median_low(found) if (found := [lid for lid in lids if lid]) else None

    def _at(self, position: float, plane: Plane, stretch: Interval, floor: float, reach: float) -> Lid | None:
        faces = dict(zip((RIGHT, LEFT), plane.faces, strict=True))
        probes = {side: plane.axis.point(position, face + side * _INTO_THE_ROOM) for side, face in faces.items()}
        inside = [side for side, probe in probes.items() if shapely.contains_xy(self._rooms, *probe)]
        covers = {side: self._cover_at(shapely.Point(probes[side]), floor, reach) for side in inside or probes}
        lids = [Lid(cover.top, is_slab=True) for cover in covers.values() if cover and cover.is_level]
        if inside or not lids:
            # A wall between two rooms goes on to the higher of their roofs.
            for side, roof in ((side, cover) for side, cover in covers.items() if not (cover and cover.is_level)):
                key = (plane, stretch, roof, roof and side)
                if key not in self._eaves:
                    self._eaves[key] = _eaves(plane, stretch, floor, roof, faces[side] + side * GAP)
                if eaves := self._eaves[key]:
                    lids.append(Lid(eaves.height, is_raking=eaves.low_end is not None, is_outer=len(inside) == 1))
        return max(lids, default=None)

    def _cover_at(self, point: shapely.Point, floor: float, reach: float) -> Member | None:
        """The first slab or roof over a point. A flat one comes before a pitched one, whose eaves may be lower."""
        near = self._covers.near(point, 0.0) or self._covers.near(point, BESIDE_A_SLAB)
        over = [one for one in near if one.top > floor + HEADROOM and one.bottom < reach]
        over.sort(key=lambda one: one.top)
        flat = [slab for slab in over if slab.is_level]
        ceilings = (slab for slab in flat if not any(_hangs_under(slab, other) for other in flat))
        return next(ceilings, None) or next(iter(over), None)


def _hangs_under(slab: Member, other: Member) -> bool:
    """Whether a slab is only a false ceiling or a landing under another."""
    is_slight = slab.shape.area < min(_LARGEST_LANDING, other.shape.area) or (
        slab.material.kind != "concrete" and other.material.kind == "concrete"
    )
    return is_slight and BEDDING < other.bottom - slab.top < HEADROOM


def _eaves(plane: Plane, stretch: Interval, floor: float, roof: Member | None, roof_offset: float) -> Eaves | None:
    """A wall is as high as all its lifts together, up to its roof. With no roof to tell, a high lift is a parapet."""
    runs = [run for run in plane.runs if run.top > floor and (roof or run.bottom < floor + FULL_STOREY)]
    silhouette = shadow(plane.elevation_of(runs), floor)
    if roof and not (section := solids.section(roof.element.solids, plane.axis.shifted(roof_offset))).is_empty:
        bounds = box_round(section)
        sky = box(bounds.start, floor, bounds.end, max([bounds.top, *(run.top for run in runs)]) + 1)
        under_the_roof = clip(silhouette, bounds.start, -FAR, bounds.end, FAR)
        # The roof's section leaves the ends of the wall out where it stops at the cross walls' inner faces.
        spans_the_bay = overlap(bounds.stretch, stretch) > length_of(stretch) - 2 * WIDEST_JOINT
        whole = under_the_roof if spans_the_bay else silhouette
        silhouette = whole.difference(sky.difference(shadow(section, floor)))
    eaves = eaves_over(stretch, crests_of(silhouette))
    if eaves is None or eaves.low_end is None:
        return eaves
    return eaves._replace(height=_at_the_side_walls(eaves.height, plane.cross_walls(eaves.low_end)))


def _at_the_side_walls(eaves: float, side_walls: Sequence[Piece]) -> float:
    highest = max((run.eaves for run in side_walls if run.could_bear and run.bottom < eaves), default=eaves)
    return highest if eaves - _HIGHEST_KNEELER < highest < eaves else eaves
