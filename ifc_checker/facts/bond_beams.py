"""Finds where bond beams are missing, or do not meet."""

from collections.abc import Mapping, Sequence

import shapely

from ifc_checker.base.text import Text
from ifc_checker.base.units import Metres
from ifc_checker.base.values import Reading, Sourced, UndeterminedError
from ifc_checker.geometry.axes import extent
from ifc_checker.geometry.intervals import Interval, length_of, merge, middle_of, overlap, uncovered
from ifc_checker.geometry.shapes import polygons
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
    """The other lines of the storey that touch a line."""
    return [other for other in storey.line_index.near(line.shape) if other is not line]


def gaps(line: Line, storey: Storey) -> list[Interval]:
    """The stretches of a storey's line that have no bond beam."""
    return without_bond_beam(line, lines_met(line, storey))


def without_bond_beam(line: Line, lines_met: Sequence[Line]) -> list[Interval]:
    """The stretches of a line, between the axes of its end junctions, that no bond beam covers."""
    first, last = line.crossing_at(LineEnd.START), line.crossing_at(LineEnd.END)
    whole = first.position if first else line.start, last.position if last else line.end
    covers = [beam.stretch for beam in line.bond_beams]
    if not uncovered(whole, covers):
        return []
    # The bond beam of a cross wall covers the junction.
    for other in lines_met:
        for beam in other.bond_beams:
            shared = other.axis.band(beam.start - GAP, beam.end + GAP, other.thickness).intersection(line.shape)
            if shared.area > LEAST_OVERLAP:
                covers.append(extent(line.axis, shared).stretch)
    return uncovered(whole, covers)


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
    beams_by_node: dict[int, list[BondBeam]] = {}
    for other in lines_met(line, storey):
        for crossing in other.crossings:
            beams_by_node.setdefault(crossing.node, []).extend(
                _beams_at(other, crossing.position, _REACHES_THE_JUNCTION)
            )
    count = 0
    for crossing in line.crossings:
        own = _beams_at(line, crossing.position, _REACHES_THE_JUNCTION)
        count += _pass_without_touching(own, beams_by_node.get(crossing.node, ()))
    for beam in line.bond_beams:
        following = [other for other in _beams_at(line, beam.end, GAP) if other.end > beam.end + GAP]
        count += _pass_without_touching([beam], following)
    return count


def _beams_at(line: Line, position: float, reach: float) -> list[BondBeam]:
    return [beam for beam in line.bond_beams if beam.start - reach <= position <= beam.end + reach]


def _pass_without_touching(beams: Sequence[BondBeam], others: Sequence[BondBeam]) -> bool:
    """Whether there are beams on both sides, and none of one side shares any height with one of the other."""
    shared_heights = [overlap(beam.heights, other.heights) for beam in beams for other in others]
    return bool(shared_heights) and max(shared_heights) < -MILLIMETRE
