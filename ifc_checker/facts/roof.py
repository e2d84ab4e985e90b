"""Facts about what projects from a building or stands on it: overhangs, gables and parapets."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Self

import shapely

from ifc_checker.analysis import out_of_plane
from ifc_checker.analysis.posts import posts_under
from ifc_checker.base.text import Text
from ifc_checker.base.units import Metres, Share, SquareMetres
from ifc_checker.base.values import Reading, Sourced, Unknown
from ifc_checker.facts.minor_walls import PieceFacts, in_a_row
from ifc_checker.facts.storey import InStorey, StoreyFacts
from ifc_checker.facts.subject import number, truth, walls_of
from ifc_checker.facts.tie_columns import longest_step
from ifc_checker.geometry.axes import extent
from ifc_checker.geometry.intervals import middle_of
from ifc_checker.geometry.shapes import Shape, clip, filled, grow, polygons, union
from ifc_checker.geometry.tolerances import FAR, GAP
from ifc_checker.model.names import short_name
from ifc_checker.model.sizes import LEAST_GABLE_RISE
from ifc_checker.plan.result import Member, Piece, Place

_SMALLEST_OVERHANG: SquareMetres = 0.05
"""A smaller part of a slab outside the walls is a sliver that comes from drawing."""
_AT_THE_OVERHANG: Metres = 0.2
"""A wall whose core is this near to an overhang is named with it. Its finishes may lie between."""
_SAMPLE_SPACING: Metres = 0.5
"""An overhang's edge is sampled at this spacing, so no point of it lies this much farther out than every sample."""
_PROJECTION_PRECISION: Metres = 1e-4
"""A projection is found to a tenth of the millimetre to which it is compared."""
_TIE_IN_THE_WALL: Share = 0.3
"""A member ties a gable or parapet if they share more than this of the smaller one's plan."""
_LEAST_TIE_RISE: Metres = 0.1
"""A member that rises no more than this above a gable's or parapet's foot belongs to the storey below."""
_COLUMN_STUB: Metres = 0.25
"""A column must rise this much farther than a beam to be a tie, since one from below may end in a stub."""

_GABLE_TIES = Text(
    "No ties are modelled in the gables. Model their columns and raking beams, or set declared.gable_ties.",
    "Kalkan duvarlarında hatıl modellenmemiş. Düşey ve eğik hatılları modelleyin veya declared.gable_ties girin.",
)


class OverhangFacts(InStorey):
    """An overhang is a part of a floor or roof that projects past the walls of the storey under it."""

    kind = "overhang"

    def __init__(self, storey_facts: StoreyFacts, slab: Member, shape: Shape, support: Shape) -> None:
        super().__init__(storey_facts)
        self._slab, self._shape, self._support = slab, shape, support

    @classmethod
    def within(cls, parent: StoreyFacts) -> Iterator[Self]:
        storey = parent.storey
        if storey.is_basement or storey.outline.is_empty:
            return
        walls = filled(storey.outline)
        for slab in parent.cover.slabs:
            if slab.is_floor_finish:
                continue
            parts = polygons(slab.shape.difference(grow(walls, GAP)))
            columns = posts_under(slab, parent.building) if parts else []
            for part in parts:
                # Columns and side walls under it carry all that lies between them and the house, as in a porch.
                posts = [column.shape for column in columns if column.shape.dwithin(part, GAP)]
                posts += [line.shape.intersection(part) for line in storey.line_index.near(part, 0.0)]
                porch = [union([*posts, grow(part, 2 * GAP).intersection(walls)]).convex_hull] if posts else []
                if part.area > _SMALLEST_OVERHANG:
                    yield cls(parent, slab, part, union([walls, *porch]))

    @cached_property
    def place(self) -> Place:
        whole = self.storey_facts.place
        x, y = self._shape.representative_point().coords[0]
        walls = walls_of(self.storey.line_index.near(self._shape, _AT_THE_OVERHANG)) or whole.elements
        name = Text("overhang of '{name}'", "'{name}' çıkması")(name=short_name(self._slab.element))
        return whole._replace(name=name, elements=walls, location=(x, y, self._slab.bottom))

    @property
    def key(self) -> tuple[object, ...]:
        return (self._slab.element.global_id,)

    @number(
        "m",
        "The distance that the overhang reaches past the storey's outline, square to the outer face. Where columns "
        "or walls carry it, it is measured from them. It is not known where the storey's gross area is not.",
    )
    def projection(self) -> Reading:
        # This raises where the outline is not known, and then neither is what projects past it.
        self.building_facts.outline(self.storey)
        samples = shapely.points(shapely.get_coordinates(shapely.segmentize(self._shape, _SAMPLE_SPACING)))
        low, high = 0.0, float(shapely.distance(samples, self._support).max()) + _SAMPLE_SPACING
        # Bisect for the least distance by which the support must grow to hold the whole overhang.
        while high - low > _PROJECTION_PRECISION:
            middle = (low + high) / 2
            low, high = (low, middle) if grow(self._support, middle).contains(self._shape) else (middle, high)
        return (low + high) / 2

    @truth("True if the overhang is part of a roof: it lies over the top storey, or it slopes.")
    def eaves(self) -> Reading:
        return bool(self.storey_facts.top_storey()) or not self._slab.is_level


def _ties_in(pieces: Sequence[Piece], members: Iterable[Member], above: float) -> list[Member]:
    """The concrete members that lie in some pieces of wall, and rise above a height."""
    core = union(piece.core for piece in pieces)
    return [
        member
        for member in members
        if member.material.kind == "concrete"
        and member.top > above + _LEAST_TIE_RISE
        and member.shape.intersection(core).area > _TIE_IN_THE_WALL * min(member.shape.area, core.area)
    ]


class GableFacts(PieceFacts):
    """A gable is the wall that rises to a pitched roof above the top bond beam. Pieces in one row are one."""

    kind = "gable"
    _name = Text("gable", "kalkan duvarı")

    @classmethod
    def within(cls, parent: StoreyFacts) -> Iterable[Self]:
        storey = parent.storey
        gables = [piece for piece, role in (storey.roles | parent.on_top).items() if role.is_gable]
        # An attic's walls are not cut at the eaves, and so hold their own gables.
        rising = [
            part.piece
            for line in (storey.lines if storey.is_pitched else ())
            for part in line.placed
            if part.piece.top > max(part.piece.eaves, storey.top) + LEAST_GABLE_RISE
        ]
        return [cls(parent, row) for row in in_a_row([*gables, *rising])]

    @cached_property
    def _foot(self) -> float:
        """The height that it is measured from."""
        storey, largest = self.storey, self.largest
        if below := next((one for one in self.building.storeys if largest in one.on_top), None):
            storey, lowest = below, min(piece.floor for piece in self.pieces)
        elif storey.roles[largest].is_gable:
            return self.bottom
        else:
            # In an attic with no bond beam of its own, the top one lies at its floor.
            lowest = self.bottom if self.storey_facts.attic() else storey.top
        under = [line for line in storey.line_index.near(largest.core, 0.0) if line.axis.is_parallel_to(largest.axis)]
        tiers = (line.tier_on(*line.axis.interval(largest.axis, *self.stretch)) for line in under)
        return max([lowest, *(beam.top for tier in tiers for beam in tier.bond_beams)])

    @cached_property
    def _has_ties(self) -> bool:
        structure = self.building.structure
        raking = [beam for beam in _ties_in(self.pieces, structure.beams, self._foot) if not beam.is_level]
        return bool(raking and _ties_in(self.pieces, structure.columns, self._foot + _COLUMN_STUB))

    @number(
        "m",
        "The height to the gable's peak from the top of the bond beam or slab under it, or else from its own eaves. "
        "In an attic with no bond beam, it is from the attic's floor.",
    )
    def height(self) -> Reading:
        return max(self.top - self._foot, 0.0)

    @number("kN/m²", "The weight of each square metre of the face of the gable's largest piece, finishes included.")
    def wall_weight(self) -> Reading:
        return self.largest.weight + self.largest.finish_weight

    @number(
        "",
        "The acceleration across the gable over that of the ground: after Kanıt, twice that of the roof. It is not "
        "known where the building's weight is not.",
    )
    def wall_amplification(self) -> Reading:
        storeys = self.building.storeys
        under = next(
            (number for number, one in enumerate(storeys) if self.largest in one.on_top), self.storey_facts.index
        )
        levels, base = self.building_facts.levels, self.building_facts.rigid_basements
        return out_of_plane.amplification_in(levels, under, base, is_on_top=True).sourced

    @number("g", "The acceleration across the gable at which it starts to overturn about its foot, held by nothing.")
    def out_of_plane_resistance(self) -> Reading:
        parts = [part for piece in self.pieces for part in polygons(clip(piece.elevation, -FAR, self._foot, FAR, FAR))]
        moment = sum(part.area * (part.centroid.y - self._foot) for part in parts)
        arm = max(moment / sum(part.area for part in parts) if parts else 0.0, GAP)
        return out_of_plane.gable_resistance(self.largest.thickness, arm).sourced

    @truth(
        "True if a concrete column and a raking concrete beam are modelled in the gable; otherwise "
        "declared.gable_ties decides. Without that key it is false if another gable of the storey has them, and else "
        "both values are tried."
    )
    def tied(self) -> Reading:
        if self._has_ties:
            return True
        if (declared := self.project.declared.gable_ties) is not None:
            return Sourced(declared, "declared")
        if any(gable._has_ties for gable in self.storey_facts.parts(GableFacts)):
            return False
        return Unknown(_GABLE_TIES, options=(True, False), choice="gable ties")


class ParapetFacts(PieceFacts):
    """A parapet is a low wall on a roof or an outer edge. Pieces in one row are one parapet."""

    kind = "parapet"
    _name = Text("parapet", "parapet")

    @classmethod
    def within(cls, parent: StoreyFacts) -> Iterable[Self]:
        role_of = parent.storey.roles | parent.on_top
        pieces = [piece for piece, role in role_of.items() if role.name == "parapet" and not piece.is_sliver]
        return [cls(parent, row) for row in in_a_row(pieces)]

    @number("m", "The height of the parapet from the slab that it stands on to its highest point.")
    def height(self) -> Reading:
        return self.top - self.bottom

    @number(
        "m",
        "The longest distance along the parapet between its ends and the centres of the concrete columns modelled in "
        "it.",
    )
    def tie_column_spacing(self) -> Reading:
        columns = _ties_in(self.pieces, self.building.structure.columns, self.bottom + _COLUMN_STUB)
        centres = [middle_of(extent(self.largest.axis, column.shape).stretch) for column in columns]
        return longest_step([*self.stretch, *centres])

    @number(
        "m",
        "The greatest height between the parapet's foot, the tops of the concrete beams modelled in it, and its own "
        "top.",
    )
    def tie_beam_spacing(self) -> Reading:
        beams = _ties_in(self.pieces, self.building.structure.beams, self.bottom)
        return longest_step([self.bottom, self.top, *(beam.top for beam in beams if beam.top < self.top)])
