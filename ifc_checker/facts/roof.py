"""Facts about what projects from a building or stands on it: overhangs, gables and parapets."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Self

import shapely

from ifc_checker.base.text import Text
from ifc_checker.base.values import Reading, Sourced, Unknown
from ifc_checker.facts.minor_walls import PieceFacts, in_a_row
from ifc_checker.facts.storey import StoreyFacts
from ifc_checker.facts.subject import Subject, number, truth, walls_of
from ifc_checker.geometry.axes import extent
from ifc_checker.geometry.shapes import Shape, filled, grow, polygons, union
from ifc_checker.geometry.tolerances import GAP
from ifc_checker.plan.result import Member, Piece, Place

_GABLE_TIES = Text(
    "No ties are modelled in the gables. Model their columns and raking beams, or set declared.gable_ties.",
    "Kalkan duvarlarında hatıl modellenmemiş. Düşey ve eğik hatılları modelleyin veya declared.gable_ties girin.",
)
_LEAST_RISE = 0.25


class OverhangFacts(Subject):
    """A part of a floor or roof that projects past the storey's walls and its columns."""

    kind, part_of = "overhang", StoreyFacts

    def __init__(self, storey: StoreyFacts, slab: Member, shape: Shape, support: Shape) -> None:
        super().__init__(storey)
        self._storey, self._slab, self._shape, self._support = storey, slab, shape, support

    @classmethod
    def within(cls, parent: StoreyFacts) -> Iterator[Self]:
        storey = parent.storey
        if storey.is_basement or storey.outline.is_empty:
            return
        walls = filled(storey.outline)
        for slab in parent.building.loading.covers[parent.index].slabs:
            if slab.is_finish and slab.is_level:
                continue
            for part in polygons(slab.shape.difference(grow(walls, GAP))):
                posts = [column.shape for column in storey.columns if column.shape.intersects(part)]
                porch = [union([*posts, grow(part, 2 * GAP).intersection(walls)]).convex_hull] if posts else []
                if part.area > 0.05:
                    yield cls(parent, slab, part, union([walls, *porch]))

    @cached_property
    def place(self) -> Place:
        storey, name = self._storey, self._slab.element.name[:60]
        x, y = self._shape.representative_point().coords[0]
        walls = walls_of(storey.storey.line_index.near(self._shape, 0.2)) or storey.place.elements
        text = Text("overhang of '{name}'", "'{name}' çıkması")(name=name)
        return storey.place._replace(name=text, elements=walls, location=(x, y, self._slab.bottom))

    @property
    def key(self) -> tuple[object, ...]:
        return (self._slab.element.global_id,)

    @number("m", "How far it reaches, square to the wall's outer face.")
    def projection(self) -> Reading:
        self._storey.building.outline(self._storey.storey)
        corners = shapely.points(shapely.get_coordinates(shapely.segmentize(self._shape, 0.5)))
        low, high = 0.0, float(shapely.distance(corners, self._support).max()) + 0.5
        while high - low > 1e-4:
            middle = (low + high) / 2
            low, high = (low, middle) if grow(self._support, middle).contains(self._shape) else (middle, high)
        return (low + high) / 2

    @truth("It belongs to the roof, not to a floor.")
    def eaves(self) -> Reading:
        return bool(self._storey.top_storey()) or not self._slab.is_level


def _ties_in(pieces: Sequence[Piece], members: Iterable[Member], above: float) -> list[Member]:
    core = union(piece.core for piece in pieces)
    return [
        member
        for member in members
        if member.material.kind == "concrete"
        and member.top > above + 0.1
        and member.shape.intersection(core).area > 0.3 * min(member.shape.area, core.area)
    ]


class GableFacts(PieceFacts):
    """Masonry that rises to a pitched roof, above the top bond beam."""

    kind = "gable"
    _name = Text("gable", "kalkan duvarı")

    @classmethod
    def within(cls, parent: StoreyFacts) -> Iterable[Self]:
        building, roles_here = parent.building.building, parent.storey.roles
        over_wings = [cls(parent, row) for row in in_a_row([one for one in building.gables if one in roles_here])]
        if not parent.top_storey():
            return over_wings
        above = [piece for piece in building.gables if piece in building.above]
        rising = [
            part.piece
            for line in parent.storey.lines
            for part in line.placed
            if part.piece.top > max(part.piece.eaves, parent.storey.top) + _LEAST_RISE
        ]
        return over_wings + [cls(parent, row) for row in in_a_row(above + rising)]

    @cached_property
    def _foot(self) -> float:
        storey, first = self.storey.storey, self.pieces[0]
        under = [line for line in storey.line_index.near(first.core, 0.0) if line.axis.is_parallel_to(first.axis)]
        if first in storey.roles and storey.roles[first].is_gable:
            return min(piece.bottom for piece in self.pieces)
        # In an attic with no bond beam of its own, the top one lies at its floor.
        lowest = min(piece.bottom for piece in self.pieces) if self.storey.attic() else storey.top
        return max([lowest, *(beam.top for line in under for beam in line.bond_beams)])

    @cached_property
    def _has_ties(self) -> bool:
        structure = self.storey.building.building.structure
        raking = [beam for beam in _ties_in(self.pieces, structure.beams, self._foot) if not beam.is_level]
        return bool(raking and _ties_in(self.pieces, structure.columns, self._foot + _LEAST_RISE))

    @number("m", "From the top bond beam, or the storey's top, to its peak.")
    def height(self) -> Reading:
        return max(max(piece.top for piece in self.pieces) - self._foot, 0.0)

    @truth("It has vertical and raking ties. Not known where no gable has them modelled and none is declared.")
    def tied(self) -> Reading:
        if self._has_ties:
            return True
        if (declared := self.storey.project.declared.gable_ties) is not None:
            return Sourced(declared, "declared")
        if any(gable._has_ties for gable in self.storey.parts(GableFacts)):
            return False
        return Unknown(_GABLE_TIES, (True, False), "gable ties")


class ParapetFacts(PieceFacts):
    """A low wall on a roof or an outer edge."""

    kind = "parapet"
    _name = Text("parapet", "parapet")

    @classmethod
    def within(cls, parent: StoreyFacts) -> Iterable[Self]:
        role_of = parent.storey.roles | (parent.building.building.above if parent.top_storey() else {})
        pieces = [piece for piece, role in role_of.items() if role.name == "parapet" and not piece.is_sliver]
        return [cls(parent, row) for row in in_a_row(pieces)]

    @property
    def _heights(self) -> tuple[float, float]:
        return min(piece.bottom for piece in self.pieces), max(piece.top for piece in self.pieces)

    @number("m", "Above the slab that it stands on.")
    def height(self) -> Reading:
        return self._heights[1] - self._heights[0]

    @number("m", "The longest distance between its ends and the concrete columns in it.")
    def tie_column_spacing(self) -> Reading:
        axis, (start, end) = self.pieces[0].axis, self.stretch
        columns = _ties_in(self.pieces, self.storey.building.building.structure.columns, self._heights[0] + _LEAST_RISE)
        stops = sorted([start, end, *(sum(extent(axis, column.shape)[:2]) / 2 for column in columns)])
        return max(after - before for before, after in pairwise(stops))

    @number("m", "The greatest height between its foot, its top and the concrete beams in it.")
    def tie_beam_spacing(self) -> Reading:
        foot, top = self._heights
        beams = _ties_in(self.pieces, self.storey.building.building.structure.beams, foot)
        stops = sorted([foot, top, *(beam.top for beam in beams if beam.top < top)])
        return max(after - before for before, after in pairwise(stops))
