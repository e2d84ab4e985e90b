"""What stands beside a piece, and where the open air is. It is known before any role is, and so depends on none."""

from functools import cached_property

import shapely

from ifc_checker.base.units import Count, Share
from ifc_checker.geometry.axes import LEFT, RIGHT
from ifc_checker.geometry.index import Index
from ifc_checker.geometry.shapes import Shape, union
from ifc_checker.model.sizes import HEAD_HEIGHT, PAST_THE_FINISHES
from ifc_checker.plan.floors.contents import StoreyContents
from ifc_checker.plan.floors.extents import enclosed_by, hull_of, without_porches
from ifc_checker.plan.result import Piece
from ifc_checker.plan.roles.side_by_side import leaves_side_by_side
from ifc_checker.plan.walls.members import indexed

_MOST_COATS: Count = 2
"""A wall has up to this many coats on one side, such as insulation and render. More lie end to end."""
_PROBES: tuple[Share, ...] = (0.25, 0.5, 0.75)
"""The open air is looked for at these shares of a piece's length, clear of its corners. Most of them decide."""


class Clues:
    def __init__(self, contents: StoreyContents) -> None:
        self.pieces = [piece for piece in contents.pieces if not piece.is_sliver]
        """The pieces that are the storey's own."""
        self.slabs = indexed([*contents.floor.slabs, *contents.overhead])
        """The storey's floor, and every floor and roof above it."""
        self._index = Index(self.pieces, [piece.body for piece in self.pieces])
        self._leaves = leaves_side_by_side(self._index)

    def leaves_beside(self, piece: Piece) -> list[Piece]:
        """The other leaves and coats of the same wall, however they were drawn."""
        return self._leaves.get(piece, [])

    def across(self, piece: Piece) -> list[Piece]:
        """The pieces that meet it as cross walls do."""
        return [other for other in self._index.near(piece.body) if piece.axis.crosses(other.axis)]

    def open_sides(self, piece: Piece) -> int:
        """How many of its two sides lie in the open air: one for an outer wall."""
        return self._looks_out(piece, LEFT) + self._looks_out(piece, RIGHT)

    def stands_free(self, piece: Piece) -> bool:
        """Whether it has the open air on both sides."""
        return self._looks_out(piece, LEFT) and self._looks_out(piece, RIGHT)

    def is_outer_leaf(self, piece: Piece, other: Piece) -> bool:
        """Whether it has the open air on the side away from another leaf."""
        other_is_left = piece.axis.offset(other.axis.point(other.start)) > 0
        return self._looks_out(piece, RIGHT if other_is_left else LEFT)

    def _looks_out(self, piece: Piece, side: int) -> bool:
        coats = [other for other in self.leaves_beside(piece) if not other.could_bear][:_MOST_COATS]
        offset = piece.face(side) + side * (sum(coat.thickness for coat in coats) + PAST_THE_FINISHES)
        probes = [piece.axis.point(piece.start + share * piece.length, offset) for share in _PROBES]
        return int(shapely.contains_xy(self._inside, probes).sum()) < len(probes) / 2

    @cached_property
    def _inside(self) -> Shape:
        """What the storey-high walls enclose, less porches. Where that is little, the floor between them counts too."""
        walls = [piece for piece in self.pieces if piece.is_storey_high]
        bodies = [piece.body for piece in walls]
        inside, hull = enclosed_by(bodies), hull_of(bodies)
        if len(masonry := [piece.body for piece in walls if piece.could_bear]) < len(bodies):
            inside = without_porches(inside, enclosed_by(masonry))
        if inside.area <= hull.area / 2:
            floors = [slab.shape for slab in self.slabs.things if walls and slab.top < walls[0].floor + HEAD_HEIGHT]
            inside = union([inside, hull.intersection(union(floors) or hull)])
        shapely.prepare(inside)
        return inside
