"""Finds where bond beams are missing, or do not meet."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

import shapely

from ifc_checker.base.text import Text
from ifc_checker.base.units import Metres
from ifc_checker.base.values import Reading, Sourced, UndeterminedError
from ifc_checker.geometry.axes import extent
from ifc_checker.geometry.intervals import Interval, length_of, merge, middle_of, overlap, uncovered
from ifc_checker.geometry.shapes import grow, polygons, union
from ifc_checker.geometry.tolerances import FLUSH, GAP, LEAST_OVERLAP, MILLIMETRE
from ifc_checker.model.project import Project
from ifc_checker.plan.result import BondBeam, Line, LineEnd, Opening, Storey

_REACHES_THE_JUNCTION: Metres = 0.3
"""A bond beam that ends this near to a junction's axis reaches it. Beams are often drawn to the cross wall's face."""

_NOT_MODELLED = Text(
    "No bond beam is modelled. Model them as beams along the wall tops, or describe them under declared.bond_beams.",
    "Hiç yatay hatıl modellenmemiş. Duvar üstlerinde kiriş olarak modelleyin veya declared.bond_beams altında "
    "tanımlayın.",
)


def lines_met(line: Line, storey: Storey) -> list[Line]:
    """The other lines of the storey that touch a line. A knee wall meets only those at its own height."""
    if line in storey.knee_lines:
        on_top = (*storey.knee_lines, *storey.gable_lines)
        return [other for other in on_top if other is not line and other.shape.dwithin(line.shape, GAP)]
    return [other for other in storey.line_index.near(line.shape) if other is not line]


def gaps(line: Line, storey: Storey) -> list[Interval]:
    """The stretches of a storey's line that have no bond beam."""
    return without_bond_beam(line, lines_met(line, storey))


def without_bond_beam(line: Line, lines_met: Sequence[Line]) -> list[Interval]:
    """The stretches of a line, between the axes of its end junctions, that no bond beam covers."""
    whole = _between_the_axes(line)
    covers = [beam.stretch for beam in line.bond_beams]
    if not uncovered(whole, covers):
        return []
    # The bond beam of a cross wall covers the junction.
    for other in lines_met:
        near = extent(other.axis, line.shape).stretch
        for beam in (beam for beam in other.bond_beams if overlap(beam.stretch, near) > -other.thickness - GAP):
            on_the_wall = other.axis.band(beam.start - GAP, beam.end + GAP, other.thickness)
            as_drawn = union(member.shape for member in beam.members).intersection(grow(on_the_wall, other.thickness))
            shared = union([on_the_wall, as_drawn]).intersection(line.shape)
            if shared.area > LEAST_OVERLAP:
                covers.append(extent(line.axis, shared).stretch)
    return uncovered(whole, covers)


def _between_the_axes(line: Line) -> Interval:
    first, last = line.crossing_at(LineEnd.START), line.crossing_at(LineEnd.END)
    return first.position if first else line.start, last.position if last else line.end


def intermediate_beams(line: Line) -> list[Interval]:
    """The heights of the concrete beams below a line's bond beam that are as wide as it, and run its whole length."""
    by_heights: dict[Interval, list[Interval]] = {}
    for beam in line.beams:
        member = beam.member
        is_inside = line.floor + GAP < member.bottom and member.top < line.floor + line.free_height - GAP
        if is_inside and member.is_prism and member.material.kind == "concrete" and beam.width > line.thickness - FLUSH:
            by_heights.setdefault((round(member.bottom, 3), round(member.top, 3)), []).append(beam.stretch)
    joints = [crossing.stretch for crossing in line.crossings] + [column.stretch for column in line.tie_columns]
    return [heights for heights, beams in by_heights.items() if not uncovered(_between_the_axes(line), beams + joints)]


def gap_reading(bare: Mapping[Line, Sequence[Interval]], are_modelled: bool, project: Project) -> Reading:
    """The length of the lines' bare stretches. With no bond beam modelled or declared, it is not known."""
    length = sum(length_of(gap) for gaps in bare.values() for gap in gaps)
    if length and (declared := project.declared.bond_beams):
        blocked = sum(_without_room(line, gaps, declared.depth) for line, gaps in bare.items())
        return Sourced(blocked, "model" if blocked else "declared")
    if length and not are_modelled:
        raise UndeterminedError(_NOT_MODELLED)
    return length


def fits_over(opening: Opening, line: Line, depth: float | None) -> bool:
    """Whether a declared beam has room between an opening and the slab. It may be cast with a concrete one."""
    middle = shapely.Point(line.axis.point(middle_of(opening.stretch)))
    over = [slab for slab in line.slabs if slab.shape.distance(middle) < line.thickness]
    if depth is None:
        return all(slab.bottom > opening.head + FLUSH for slab in over)
    return all((slab.top if slab.may_be_concrete else slab.bottom) > opening.head + depth - FLUSH for slab in over)


def _without_room(line: Line, gaps: Sequence[Interval], depth: float | None) -> float:
    """The length of the gaps where the model shows that no beam can be: an opening is in the way, or cuts the beam."""
    taken = [opening.stretch for opening in line.openings if not fits_over(opening, line, depth)]
    for member in {member for beam in line.bond_beams for member in beam.members if member.element.voids}:
        holes = polygons(member.shape.difference(member.net_shape).intersection(line.shape))
        taken += [extent(line.axis, hole).stretch for hole in holes]
    return sum(max(overlap(gap, stretch), 0.0) for gap in gaps for stretch in merge(taken, 0.0))


def breaks(line: Line, storey: Storey) -> int:
    """Count the places where a line's bond beams pass the next one at another height, without touching it."""
    if not line.bond_beams:
        return 0
    at_node: dict[int, list[_AtJunction]] = {}
    for other in (line, *lines_met(line, storey)):
        for crossing in other.crossings:
            at_node.setdefault(crossing.node, []).extend(_at_junction(other, crossing.position))
    count, ends_of_wings = 0, []
    for crossing in line.crossings:
        ends = [end for end in at_node[crossing.node] if not _ends_at_a_taller_ring(end, at_node[crossing.node])]
        ends_of_wings += [crossing.position] if len(ends) < len(at_node[crossing.node]) else []
        own, others = ([end.beam for end in ends if (end.line is line) == is_own] for is_own in (True, False))
        count += _pass_without_touching(own, others)
    for beam in line.bond_beams:
        if all(abs(beam.end - position) > _REACHES_THE_JUNCTION for position in ends_of_wings):
            following = [other for other in _beams_at(line, beam.end, GAP) if other.end > beam.end + GAP]
            count += _pass_without_touching([beam], following)
    return count


class _AtJunction(NamedTuple):
    """A bond beam on one side of a junction."""

    beam: BondBeam
    line: Line
    ceiling: float


def _at_junction(line: Line, position: float) -> Iterator[_AtJunction]:
    """A beam that passes through a junction is there twice."""
    for beam in _beams_at(line, position, _REACHES_THE_JUNCTION):
        sides = (beam.start < position - _REACHES_THE_JUNCTION) + (beam.end > position + _REACHES_THE_JUNCTION)
        ceiling = max(line.tier_on(*beam.stretch).ceiling, beam.top)
        yield from [_AtJunction(beam, line, ceiling)] * max(sides, 1)


def _ends_at_a_taller_ring(end: _AtJunction, ends: Sequence[_AtJunction]) -> bool:
    """Whether a wing's beam ends against a taller block, whose own ring goes on unbroken over it."""
    taller = (one.beam for one in ends if one.ceiling > end.ceiling + GAP and one.beam.bottom > end.beam.top)
    return any(not _pass_without_touching([first], [second]) for first, second in combinations(taller, 2))


def _beams_at(line: Line, position: float, reach: float) -> list[BondBeam]:
    return [beam for beam in line.bond_beams if beam.start - reach <= position <= beam.end + reach]


def _pass_without_touching(beams: Sequence[BondBeam], others: Sequence[BondBeam]) -> bool:
    """Whether there are beams on both sides, and none of one side shares any height with one of the other."""
    shared_heights = [overlap(beam.heights, other.heights) for beam in beams for other in others]
    return bool(shared_heights) and max(shared_heights) < -MILLIMETRE
