"""The piers of a storey as the analysis sees them: each of one thickness and one material."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import NamedTuple

from ifc_checker.analysis.mechanics import Section, section_of
from ifc_checker.geometry.intervals import Interval, overlap
from ifc_checker.geometry.shapes import Point
from ifc_checker.geometry.tolerances import GAP
from ifc_checker.model.materials import Material
from ifc_checker.model.project import DeclaredTieColumns, TiePlace
from ifc_checker.plan.result import Building, Direction, Line, Placed, Storey, Stretch

_SHORTEST_PART = 0.3


@dataclass(frozen=True, eq=False)
class Pier:
    name: str
    level: int
    """Its storey's number, from 0."""
    stretches: tuple[Stretch, ...]
    """One; an equivalent wall has those of all its piers."""
    part: Placed
    direction: Direction
    centre: Point
    heading: Point
    """Centre and unit vector are in the building's frame."""
    length: float
    thickness: float
    storey_height: float
    opening_heights: tuple[float, ...]
    """Of the openings beside it."""

    @property
    def line(self) -> Line:
        return self.stretches[0].line

    @property
    def material(self) -> Material:
        return self.part.material

    @property
    def area(self) -> float:
        return self.length * self.thickness

    @property
    def is_concrete(self) -> bool:
        return self.material.kind == "concrete"

    @property
    def has_return(self) -> bool:
        """Whether a cross wall meets one of its ends."""
        _, start, end = self.stretches[0]
        return any(one.before - GAP <= tip <= one.after + GAP for one in self.line.crossings for tip in (start, end))


def piers_of(building: Building, level: int) -> list[Pier]:
    storey, frame = building.storeys[level], building.frame
    piers = []
    for line, name in building.line_names(storey).items():
        parts = [part for interval in line.piers for part in _uniform_parts(line, interval)]
        heading, direction = (frame.cos(line.axis), frame.sin(line.axis)), line.direction_in(building.frame)
        for number, (start, end, part) in enumerate(parts, 1):
            middle = line.axis.point((start + end) / 2, part.offset)
            beside = [*line.openings_at(start), *line.openings_at(end)]
            piers.append(
                Pier(
                    name=f"{name}.{number}",
                    level=level,
                    stretches=(Stretch(line, start, end),),
                    part=part,
                    direction=direction,
                    centre=(frame.along(middle), frame.offset(middle)),
                    heading=heading,
                    length=end - start,
                    thickness=part.thickness,
                    storey_height=max(storey.height, line.clear_height),
                    opening_heights=tuple(one.head - one.sill for one in beside),
                )
            )
    return piers


def build_of(part: Placed) -> tuple[float, str | None]:
    """What makes two stretches the same kind of wall."""
    return round(part.thickness, 3), part.material.type


def _uniform_parts(line: Line, pier: Interval) -> Iterator[tuple[float, float, Placed]]:
    start, end = pier
    placed = line.pieces_on(start, end)
    if len({build_of(part) for part in placed}) == 1:
        yield start, end, placed[0]
        return
    stops = sorted({start, end, *(tip for part in placed for tip in (part.start, part.end) if start < tip < end)})
    slices = [(low, high, line.piece_at((low + high) / 2, among=placed)) for low, high in pairwise(stops)]
    groups = [list(same) for _, same in groupby(slices, lambda one: build_of(one[2]))]
    parts = [(group[0][0], group[-1][1], group[0][2]) for group in groups]
    long = [part for part in parts if part[1] - part[0] >= _SHORTEST_PART] or [(start, end, placed[0])]
    kept = [next(same) for _, same in groupby(long, lambda one: build_of(one[2]))]
    edges = [start, *(part[0] for part in kept[1:]), end]
    yield from ((low, high, part[2]) for (low, high), part in zip(pairwise(edges), kept, strict=True))


def plain_section(pier: Pier) -> Section:
    return section_of([(0.0, pier.length, pier.thickness)])


def flanged_section(pier: Pier, storey: Storey, widest_overhang: float) -> Section:
    """With its returns. Each is as wide as the cross wall's pier, up to the pier's thickness plus the overhang."""
    line, start, end = pier.stretches[0]
    rectangles = [(start, end, pier.thickness)]
    for crossing in line.crossings:
        if overlap((start, end), (crossing.before, crossing.after)) > 0.5 * (crossing.after - crossing.before):
            solid = sum(
                high - low - pier.thickness
                for other in storey.line_index.near(line.strip(crossing.before, crossing.after))
                for met in other.crossings
                if other is not line and met.node == crossing.node
                for low, high in other.piers
                if low <= met.position <= high
            )
            if solid > 0:
                rectangles.append((crossing.before, crossing.after, min(solid, widest_overhang)))
    return section_of(rectangles)


class Ties(NamedTuple):
    """The tie-columns in a pier."""

    depths: tuple[float, ...]
    at_both_ends: bool


def ties_of(pier: Pier, declared: DeclaredTieColumns | None) -> Ties:
    line, start, end = pier.stretches[0]
    modelled = [column for column in line.tie_columns if overlap((start, end), (column.start, column.end)) > GAP]
    depths = [overlap((start, end), (column.start, column.end)) for column in modelled]
    tied_ends = 0
    for tip in (start, end):
        if any(column.stands_at(tip) for column in modelled):
            tied_ends += 1
        elif declared and kind_of_end(line, tip) in declared.at:
            tied_ends += 1
            depths += [declared.depth] if declared.depth else []
    return Ties(tuple(depths) if sum(depths) < pier.length else (), tied_ends == 2)


def kind_of_end(line: Line, position: float) -> TiePlace | None:
    if line.openings_at(position):
        return "jambs"
    if met := [one for one in line.crossings if one.before - GAP <= position <= one.after + GAP]:
        return "corners" if met[0].is_corner else "junctions"
    return "free-ends" if min(position - line.start, line.end - position) < GAP else None


def lumped(piers: Sequence[Pier], direction: Direction) -> Pier | None:
    """One storey's piers as the equivalent wall of a direction. Material and height are the first pier's."""
    axis = "xy".index(direction)
    shares = [(pier, pier.heading[axis] ** 2) for pier in piers if pier.heading[axis] ** 2 > 0.01]
    if not shares:
        return None
    length, area = (sum(size(pier) * share for pier, share in shares) for size in (_length, _area))
    x, y = (sum(pier.centre[n] * pier.area * share for pier, share in shares) / area for n in (0, 1))
    first = shares[0][0]
    stretches = tuple(stretch for pier, _ in shares for stretch in pier.stretches)
    heading = (1.0 - axis, float(axis))
    name = direction.upper()
    return Pier(
        name,
        first.level,
        stretches,
        first.part,
        direction,
        (x, y),
        heading,
        length,
        area / length,
        first.storey_height,
        (),
    )


def _length(pier: Pier) -> float:
    return pier.length


def _area(pier: Pier) -> float:
    return pier.area
