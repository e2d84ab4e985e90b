"""Finds where bond beams are missing, or do not meet."""

from collections.abc import Sequence

from ifc_checker.base.text import Text
from ifc_checker.base.units import Metres
from ifc_checker.base.values import Reading, Sourced, UndeterminedError
from ifc_checker.geometry.axes import extent
from ifc_checker.geometry.intervals import Interval, length_of, overlap, uncovered
from ifc_checker.geometry.tolerances import GAP, LEAST_OVERLAP, MILLIMETRE
from ifc_checker.model.project import Project
from ifc_checker.plan.result import BondBeam, Line, LineEnd, Storey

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


def gap_reading(bare: Sequence[Interval], are_modelled: bool, project: Project) -> Reading:
    """The length of the bare stretches. Declared bond beams cover them; with none modelled either, it is not known."""
    if bare and project.declared.bond_beams:
        return Sourced(0.0, "declared")
    if bare and not are_modelled:
        raise UndeterminedError(_NOT_MODELLED)
    return sum(map(length_of, bare))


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
