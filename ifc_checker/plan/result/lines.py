"""A wall line, with its junctions and openings, and the stretches of it that rules measure."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from functools import cached_property
from typing import Literal, NamedTuple

import shapely
from shapely import Polygon

from ifc_checker.base.text import Text
from ifc_checker.base.units import Count, Decimals, Metres
from ifc_checker.geometry.axes import Axis
from ifc_checker.geometry.intervals import Interval, merge, overlap, uncovered
from ifc_checker.geometry.shapes import EMPTY, Point, Shape, filled
from ifc_checker.geometry.tolerances import FLUSH, GAP, MILLIMETRE, NOISE, THINNEST_COAT
from ifc_checker.model.elements import OpeningKind
from ifc_checker.model.materials import Material
from ifc_checker.plan.result.members import BondBeam, InWall, Lintel, Member
from ifc_checker.plan.result.pieces import Placed

Direction = Literal["x", "y"]

_AT_THE_PIECE: Metres = 0.04
"""A position this near to a piece lies on it. That is less than a gap, so the far side of a joint does not."""
_EQUALLY_NEAR: Decimals = 1
"""Of the pieces that are as near to a position, to a decimetre, the highest is the main one there."""
_CLEAR_OF_THE_FACE: Metres = 0.15
"""The open air is looked for this far from the core, past the steps between two thicknesses of an outer wall."""
_SHORTEST_OUTER_STRETCH: Metres = 1.0
"""No outer stretch of a line that matters is shorter, so the open air is looked for at about this spacing."""
_INTO_THE_NEXT_TIER: Metres = 0.6
"""A stretch that reaches less far into the next tier only ends in the cross wall between the two."""
_LEAST_STEP: Metres = 0.3
"""Masonry that ends less far below the top of its line still carries a beam at that top."""
_LONGEST_MARK: Count = 5
"""A name of up to this many letters is a mark such as P3, which reads well without quotes."""
_LONGEST_OPENING_NAME: Count = 60
"""A door's name often ends in its size, so a message shows this many letters of it."""


class LineEnd(IntEnum):
    START = 0
    END = 1

    @property
    def opposite(self) -> "LineEnd":
        return LineEnd.END if self is LineEnd.START else LineEnd.START

    def of(self, stretch: Interval) -> float:
        """The position of this end of a stretch."""
        start, end = stretch
        return start if self is LineEnd.START else end


class Tip(NamedTuple):
    """One end of one line of a storey."""

    line_number: int
    end: LineEnd


class Crossing(NamedTuple):
    """A junction, as one of its lines sees it."""

    node: int
    """The junction's number in its storey, which all its lines share."""
    position: float
    """Where the centre line of the cross wall passes."""
    before: float
    """The position of the cross wall's nearer face."""
    after: float
    """The position of the cross wall's farther face."""
    cross_wall: str
    """The GlobalId of the cross wall."""
    cross_top: float
    """The height of the cross wall's top at the junction."""
    is_corner: bool = False
    """Whether the junction is a convex corner of the storey's outline."""

    @property
    def stretch(self) -> Interval:
        return self.before, self.after


@dataclass(frozen=True, eq=False)
class Opening:
    """A door, a window or any other way through a wall line."""

    name: str
    kind: OpeningKind
    start: float
    end: float
    sill: float
    head: float
    width: float
    """This is more than end minus start where the opening goes on round a bend."""
    lintel: Lintel | None = None
    jambs_tied: bool = False
    """Whether a tie-column stands at each of its jambs."""

    @property
    def stretch(self) -> Interval:
        return self.start, self.end

    def title(self) -> Text:
        """What a message calls it."""
        kind = Text("door", "kapı") if self.kind == "door" else Text("window", "pencere")
        name = self.name[:_LONGEST_OPENING_NAME].strip()
        name = name if len(name) <= _LONGEST_MARK else f"'{name}'"
        return Text("{kind} {name}", "{kind} {name}")(kind=kind, name=name) if name else kind


@dataclass(frozen=True, eq=False)
class Line:
    """The bearing pieces of a storey that stand in one row, however many elements they were drawn as.

    Each step of the `lines` stage returns a copy with more of the fields filled in.
    """

    axis: Axis
    start: float
    end: float
    """A line runs on to the far face of the wall that it ends in."""
    placed: tuple[Placed, ...]
    """Its pieces, in order along it."""
    doorways: tuple[Interval, ...] = ()
    """The full-height gaps over which it goes on, with neither masonry nor a beam."""
    number: int = 0
    """Its place among the lines of its storey."""
    crossings: tuple[Crossing, ...] = ()
    """Its junctions, in order along it."""
    elevation: Shape = EMPTY
    """Its masonry as (position, height), with the openings taken out."""
    openings: tuple[Opening, ...] = ()
    beams: tuple[InWall, ...] = ()
    """Every beam in its plane, whether or not it is a lintel or a bond beam."""
    tie_columns: tuple[InWall, ...] = ()
    bond_beams: tuple[BondBeam, ...] = ()
    slabs: tuple[Member, ...] = field(default=(), repr=False)
    """The level slabs that it carries."""
    tiers: tuple["Line", ...] = field(default=(), repr=False)
    """Where its floor or ceiling changes along it, the stretches between the changes, each as a line of its own."""

    @property
    def stretch(self) -> Interval:
        return self.start, self.end

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def drawn(self) -> Interval:
        """Where its own masonry starts and ends."""
        return min(part.start for part in self.placed), max(part.end for part in self.placed)

    @property
    def faces(self) -> Interval:
        """The offsets that its finishes and facing leaves reach to."""
        rights, lefts = zip(*(part.faces for part in self.placed), strict=True)
        return min(rights), max(lefts)

    @cached_property
    def main(self) -> Placed:
        """Its largest piece, which gives the line its thickness and material."""
        return max(self.placed, key=lambda part: part.piece.elevation.area)

    @cached_property
    def thickness(self) -> float:
        return self.main.thickness

    @property
    def material(self) -> Material:
        return self.main.material

    @cached_property
    def walls(self) -> tuple[str, ...]:
        """The GlobalIds of its walls, in order along it."""
        return tuple(dict.fromkeys(part.wall.global_id for part in self.placed))

    @property
    def first_wall(self) -> str:
        """The lowest of its walls' GlobalIds, which names the line however they are ordered in the file."""
        return min(self.walls)

    @cached_property
    def floor(self) -> float:
        """The height of its floor; on a split level, of the lowest step."""
        return min(part.piece.floor for part in self.placed)

    @property
    def ceiling(self) -> float:
        """The top of the highest floor or roof over it, or else its eaves."""
        return max(part.piece.ceiling for part in self.placed)

    @cached_property
    def wall_top(self) -> float:
        """The top of its masonry; for a gable, the eaves."""
        return max(part.piece.eaves for part in self.placed)

    @property
    def free_top(self) -> float:
        """Where the masonry ends, or the slab begins if the wall is drawn up through that."""
        return min([self.wall_top, *(slab.bottom for slab in self.slabs)])

    @cached_property
    def clear_height(self) -> float:
        """From the floor to the underside of the slab, or to the wall's mean top where there is none."""
        if self.tiers:
            return max(tier.clear_height for tier in self.tiers)
        if self.slabs:
            return min(slab.bottom for slab in self.slabs) - self.floor
        pieces = (part.piece for part in self.placed)
        mean_tops = (piece.bottom + filled(piece.elevation).area / piece.length for piece in pieces)
        return max(self.wall_top, *mean_tops, *(beam.top for beam in self.bond_beams)) - self.floor

    @property
    def free_height(self) -> float:
        """From the floor to the underside of the bond beam, or the clear height where there is none."""
        if self.tiers:
            return max(tier.free_height for tier in self.tiers)
        under = [beam.bottom - self.floor for beam in self.bond_beams]
        return min(self.clear_height, max(under)) if under else self.clear_height

    @cached_property
    def shape(self) -> Polygon:
        """Its core in plan."""
        return self.strip(self.start, self.end)

    @cached_property
    def gaps(self) -> list[Interval]:
        """The openings in plan, where those above one another are one."""
        return merge((opening.stretch for opening in self.openings), 0.0)

    @cached_property
    def piers(self) -> list[Interval]:
        """The solid stretches between its openings and its ends."""
        return uncovered(self.stretch, self.gaps, THINNEST_COAT)

    @property
    def all_tiers(self) -> tuple["Line", ...]:
        """Its tiers, or itself where it has one height."""
        return self.tiers or (self,)

    @cached_property
    def levels(self) -> list["Line"]:
        """The stretches of a tier with one top each. Where no slab lies on it, a dormer may rise above the rest."""
        if self.slabs:
            return [self]
        step = self.wall_top - _LEAST_STEP
        high = [part.stretch for part in self.placed if part.piece.eaves > step]
        spanned = [opening.stretch for opening in self.openings if opening.head > step]
        lower = [
            replace(self, start=start, end=end, placed=low)
            for start, end in uncovered(self.stretch, high + spanned)
            if (low := tuple(part for part in self.placed if overlap(part.stretch, (start, end)) > GAP))
        ]
        if not lower:
            return [self]
        rest = uncovered(self.stretch, [one.stretch for one in lower])
        levels = [replace(self, start=start, end=end) for start, end in rest]
        return sorted(levels + [level for one in lower for level in one.levels], key=lambda level: level.start)

    def free_top_on(self, stretch: Interval) -> float:
        """The highest of the tops of the levels that a stretch lies on."""
        on = (level.free_top for level in self.levels if overlap(level.stretch, stretch) > FLUSH)
        return max(on, default=self.free_top)

    def tier_on(self, start: float, end: float) -> "Line":
        """The tallest tier that a stretch lies on. A line of one height is its own tier."""
        shared = {tier: overlap(tier.stretch, (start, end)) for tier in self.tiers}
        least = min(_INTO_THE_NEXT_TIER, max(shared.values(), default=0.0))
        on = (tier for tier in shared if shared[tier] >= least)
        return max(on, key=lambda tier: tier.clear_height, default=self)

    def strip(self, start: float, end: float) -> Polygon:
        """The core of a stretch in plan."""
        part = self.piece_at((start + end) / 2) if end - start < self.length else self.main
        return self.axis.strip(start, end, part.offset - part.thickness / 2, part.offset + part.thickness / 2)

    def piece_at(self, position: float, among: Sequence[Placed] = ()) -> Placed:
        """The main piece at a position, or else the nearest. `among` narrows the choice to some of its pieces."""
        return piece_at(among or self.placed, position)

    def pieces_on(self, start: float, end: float) -> list[Placed]:
        """The pieces that a stretch is built of, the largest first."""

        def shared(part: Placed) -> float:
            return overlap((start, end), part.stretch)

        near = [part for part in self.placed if part.start < end - FLUSH and part.end > start + FLUSH]
        ranked = sorted(near, key=lambda part: (-round(shared(part) * part.piece.height, 3), part.start))
        return [part for part in ranked if shared(part) > FLUSH] or [self.piece_at((start + end) / 2)]

    def openings_at(self, position: float) -> list[Opening]:
        """The openings with a jamb at a position."""
        return [
            opening
            for opening in self.openings
            if abs(opening.start - position) < FLUSH or abs(opening.end - position) < FLUSH
        ]

    def is_tied_at(self, position: float) -> bool:
        """Whether a modelled tie-column stands at a position."""
        return any(column.stands_at(position) for column in self.tie_columns)

    def crossing_at(self, end: LineEnd) -> Crossing | None:
        """The junction that an end lies in, or None where the end lies in no cross wall."""
        return crossing_at(self.stretch, self.crossings, end)

    def is_outer(self, outline: Shape) -> bool:
        """Whether any length of it has the open air on one side, given its storey's outline."""
        reach, count = self.thickness / 2 + _CLEAR_OF_THE_FACE, max(int(self.length / _SHORTEST_OUTER_STRETCH), 1)
        positions = [self.start + self.length * (number + 1 / 2) / count for number in range(count)]
        probes = [self.axis.point(along, self.main.offset + side) for along in positions for side in (reach, -reach)]
        return not shapely.contains_xy(outline, probes).all()

    def direction_in(self, frame: Axis) -> Direction:
        """The axis of a building's frame that it runs nearer to. At exactly 45° that is x."""
        return "x" if abs(self.axis.cos(frame)) >= abs(self.axis.sin(frame)) - NOISE else "y"


def crossing_at(stretch: Interval, crossings: Sequence[Crossing], end: LineEnd) -> Crossing | None:
    if not crossings:
        return None
    first, last, tip = crossings[0], crossings[-1], end.of(stretch)
    if end is LineEnd.START:
        return None if tip < first.before - MILLIMETRE else first
    return None if tip > last.after + MILLIMETRE else last


def piece_at(placed: Sequence[Placed], position: float) -> Placed:
    near = [part for part in placed if part.start - _AT_THE_PIECE < position < part.end + _AT_THE_PIECE]
    if len(near) == 1:
        return near[0]

    def distance(part: Placed) -> float:
        return round(max(part.start - position, position - part.end, 0.0), _EQUALLY_NEAR)

    return min(near or placed, key=lambda part: (distance(part), -part.piece.height))


class Stretch(NamedTuple):
    """The part of a line between two positions."""

    line: Line
    start: float
    end: float

    @property
    def interval(self) -> Interval:
        return self.start, self.end

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def middle(self) -> Point:
        return self.line.axis.point((self.start + self.end) / 2)

    @property
    def walls(self) -> list[str]:
        """The GlobalIds of its walls, the largest first."""
        return list(dict.fromkeys(part.wall.global_id for part in self.line.pieces_on(self.start, self.end)))


class Span(NamedTuple):
    """The wall between two junctions or free ends."""

    stretches: tuple[Stretch, ...]
    """There are several where the wall bends too gently to make a junction."""
    has_free_end: bool

    @property
    def length(self) -> float:
        return sum(stretch.length for stretch in self.stretches)
