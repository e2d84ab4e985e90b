"""What a storey's plan is made of. Positions are metres along a line's axis; heights are the file's own."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from shapely import Polygon

from ifc_checker.model.elements import OpeningKind
from ifc_checker.model.materials import Material
from ifc_checker.plan.chains import InWall, Placed, piece_at
from ifc_checker.plan.geometry import Axis, Interval, Point, Shape, merge, overlap, uncovered
from ifc_checker.plan.members import Member


class Crossing(NamedTuple):
    """A junction, as one of its lines sees it."""

    node: int
    position: float
    before: float
    after: float
    """The positions of the cross wall's two faces."""
    cross_wall: str
    """Its GlobalId."""
    cross_top: float
    is_corner: bool = False


class Lintel(NamedTuple):
    member: Member
    bearing: float
    depth: float
    width: float
    is_bond_beam: bool


@dataclass(frozen=True, eq=False)
class Opening:
    name: str
    kind: OpeningKind
    start: float
    end: float
    sill: float
    head: float
    width: float
    """More than end minus start where the opening goes on round a bend."""
    lintel: Lintel | None = None
    jambs_tied: bool = False

    @property
    def stretch(self) -> Interval:
        return self.start, self.end


class BondBeam(NamedTuple):
    start: float
    end: float
    bottom: float
    top: float
    depth: float
    """With a slab cast on it."""
    width: float
    members: tuple[Member, ...]


@dataclass(frozen=True, eq=False)
class Line:
    number: int
    axis: Axis
    start: float
    end: float
    placed: tuple[Placed, ...]
    crossings: tuple[Crossing, ...]
    floor: float
    wall_top: float
    """The top of the masonry; for a gable, its eaves."""
    clear_height: float
    """From the floor to the underside of the slab, or to the wall's mean top where there is none."""
    elevation: Shape
    """The masonry, as (position, height), without its openings."""
    openings: tuple[Opening, ...]
    beams: tuple[InWall, ...]
    tie_columns: tuple[InWall, ...]
    bond_beams: tuple[BondBeam, ...]
    slabs: tuple[Member, ...] = field(repr=False)
    """The level slabs that it carries."""

    @cached_property
    def thickness(self) -> float:
        return self.main.thickness

    @cached_property
    def main(self) -> Placed:
        return max(self.placed, key=lambda part: part.piece.elevation.area)

    @cached_property
    def first_wall(self) -> str:
        """The lowest of its walls' GlobalIds, which names the line however they are ordered in the file."""
        return min(part.piece.run.wall.global_id for part in self.placed)

    @property
    def material(self) -> Material:
        return self.main.piece.run.material

    @cached_property
    def shape(self) -> Polygon:
        return self.strip(self.start, self.end)

    @cached_property
    def gaps(self) -> list[Interval]:
        """The openings in plan: those above one another are one."""
        return merge((opening.stretch for opening in self.openings), 0.0)

    @cached_property
    def piers(self) -> list[Interval]:
        return uncovered((self.start, self.end), self.gaps, 0.005)

    @property
    def free_height(self) -> float:
        """From the floor to the underside of the bond beam, if there is one."""
        under = [beam.bottom - self.floor for beam in self.bond_beams]
        return min(self.clear_height, max(under)) if under else self.clear_height

    def strip(self, start: float, end: float) -> Polygon:
        part = piece_at(self.placed, (start + end) / 2) if end - start < self.end - self.start else self.main
        return self.axis.strip(start, end, part.offset - part.thickness / 2, part.offset + part.thickness / 2)

    def pieces_on(self, start: float, end: float) -> list[Placed]:
        """The pieces that a stretch is built of, the largest first."""
        near = [part for part in self.placed if part.start < end - 0.01 and part.end > start + 0.01]
        shared = [(overlap((start, end), (part.start, part.end)), part) for part in near]
        ranked = sorted(shared, key=lambda entry: (-round(entry[0] * entry[1].piece.height, 3), entry[1].start))
        return [part for length, part in ranked if length > 0.01] or [piece_at(self.placed, (start + end) / 2)]

    def openings_at(self, position: float) -> list[Opening]:
        """The openings with a jamb at a position."""
        return [one for one in self.openings if min(abs(one.start - position), abs(one.end - position)) < 0.01]


class Stretch(NamedTuple):
    line: Line
    start: float
    end: float

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def middle(self) -> Point:
        return self.line.axis.point((self.start + self.end) / 2)

    @property
    def walls(self) -> list[str]:
        return list(dict.fromkeys(part.piece.run.wall.global_id for part in self.line.pieces_on(self.start, self.end)))


class Span(NamedTuple):
    """An edge of the graph. It has several stretches where the wall bends too gently to make a junction."""

    stretches: tuple[Stretch, ...]
    has_free_end: bool

    @property
    def length(self) -> float:
        return sum(stretch.length for stretch in self.stretches)


class Clearance(NamedTuple):
    """The solid wall between an opening and a corner, a cross wall or the next opening."""

    stretch: Stretch
    before: tuple[Opening, ...]
    after: tuple[Opening, ...]
    crossing: Crossing | None
