"""Finds the building and the storey that a thing belongs to, and the walls that it may stand in."""

from collections.abc import Iterator
from functools import cached_property

import shapely

from ifc_checker.base.units import Metres, Share
from ifc_checker.geometry.axes import extent
from ifc_checker.geometry.index import Index
from ifc_checker.geometry.intervals import middle_of, overlap
from ifc_checker.geometry.shapes import Shape, box, grow, union
from ifc_checker.geometry.tolerances import FAR, FLUSH
from ifc_checker.ledger.bulk import Bulk
from ifc_checker.ledger.entries import Account, Posting, Spot
from ifc_checker.model.sizes import HEAD_HEIGHT, PAST_THE_FINISHES
from ifc_checker.plan.result import Building, Line, Piece, Plan

SUNK_INTO_THE_FLOOR: Metres = 0.5
"""A thing that starts up to this far under or over a floor stands on it."""

_BEHIND_FURNITURE: Metres = 0.15
"""Plaster and a skirting keep furniture up to this far from a wall's core."""

_ALONG_THE_WALL: Share = 0.9
"""A thing that has this much of its length at a wall stands along it, and not across."""

_IN_THE_OPENING: Share = 0.5
"""A thing with this much of its face in an opening fills it. Its frame, sill and shutters take the rest."""


class Premises:
    """One building, as things find their place in it."""

    def __init__(self, building: Building) -> None:
        self.building, self.storeys = building, building.storeys
        self.ground = max(building.ground_level, building.storeys[0].elevation)
        raised = (slab.shape for slab in building.structure.slabs if slab.top > self.ground + HEAD_HEIGHT)
        walled = [storey.outline if storey.is_enclosed else building.structure.hull for storey in self.storeys]
        walled += [line.shape for storey in self.storeys for line in storey.lines]
        self.inside = grow(union(walled), PAST_THE_FINISHES)
        self.reach = union([self.inside, *raised])
        """All that its walls and its floors and roofs cover."""
        shapely.prepare([self.inside, self.reach])

    def level_of(self, height: float) -> int:
        """The number of the storey that a thing with its foot at a height is in, or on top of."""
        return max(sum(storey.elevation <= height + SUNK_INTO_THE_FLOOR for storey in self.storeys) - 1, 0)

    def spot(self, thing: Bulk) -> Spot:
        return Spot(self.building, self.level_of(thing.bottom), thing.shape, middle_of(thing.heights))

    def posting(self, thing: Bulk, account: Account) -> Posting:
        """The entry of a thing in this building, with its spot if it is unexplained."""
        return Posting(thing.element, account, self.spot(thing) if account.use == "unexplained" else None)

    def lines_at(self, thing: Bulk) -> Iterator[Line]:
        """The wall lines that a thing reaches into, finishes included."""
        for storey in self.storeys:
            # Under a pitched roof, a line rises past the top of its storey.
            top = FAR if storey is self.storeys[-1] or storey.is_pitched else storey.highest_top
            if overlap((storey.elevation, top), thing.heights) > 0:
                yield from storey.line_index.near(thing.shape, PAST_THE_FINISHES)

    def is_in_an_opening(self, thing: Bulk, least_share: float = _IN_THE_OPENING) -> bool:
        shared = face_area = 0.0
        for line in self.lines_at(thing):
            in_the_wall = thing.shape.intersection(grow(line.shape, PAST_THE_FINISHES))
            if not in_the_wall.is_empty and line.openings:
                start, end = extent(line.axis, in_the_wall).stretch
                face = box(start, thing.bottom, end, thing.top)
                holes = (box(one.start, one.sill, one.end, one.head) for one in line.openings)
                if area := sum(face.intersection(hole).area for hole in holes):
                    shared, face_area = shared + area, max(face_area, face.area)
        return shared > least_share * face_area

    def stands_along_a_wall(self, thing: Bulk) -> bool:
        """Whether it has its back to a bearing wall, as a cupboard or a curtain has."""
        backs = ((line, thing.shape.intersection(grow(line.shape, _BEHIND_FURNITURE))) for line in self.lines_at(thing))
        longest = max((extent(line.axis, back).length for line, back in backs if not back.is_empty), default=0.0)
        return longest > _ALONG_THE_WALL * thing.length

    def is_in_a_minor_wall(self, thing: Bulk) -> bool:
        """Whether it stands in a wall that is part of no line, or in a gap beside one."""
        near = self._minor_walls.near(thing.shape, PAST_THE_FINISHES)
        return any(overlap(piece.heights, thing.heights) > -FLUSH for piece in near)

    @cached_property
    def _minor_walls(self) -> Index[Piece]:
        in_lines = {part.piece for storey in self.storeys for line in storey.lines for part in line.placed}
        pieces = [piece for storey in self.storeys for piece in storey.roles if piece not in in_lines]
        pieces += [*self.building.above, *self.building.below]
        return Index(pieces, [piece.body for piece in pieces])


class Estate:
    """All buildings of a file."""

    def __init__(self, plan: Plan) -> None:
        self.all = [Premises(building) for building in plan.buildings]
        self._index = Index(self.all, [premises.reach for premises in self.all])

    def nearest(self, shape: Shape) -> Premises:
        """The building that is nearest to a shape. There must be one."""
        return min(self.all, key=lambda one: one.reach.distance(shape))

    def premises_at(self, shape: Shape) -> Premises | None:
        """The building that has most of a shape within its reach, if any has some."""
        near = self._index.near(shape, 0.0)
        return (
            max(near, key=lambda one: one.reach.intersection(shape).area) if len(near) > 1 else next(iter(near), None)
        )
