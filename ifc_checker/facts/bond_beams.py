"""Where bond beams are missing."""

from collections.abc import Sequence

from ifc_checker.base.text import Text
from ifc_checker.base.values import Reading, Sourced, UndeterminedError
from ifc_checker.geometry.axes import extent
from ifc_checker.geometry.intervals import Interval, overlap, uncovered
from ifc_checker.geometry.tolerances import GAP, LEAST_OVERLAP
from ifc_checker.model.project import Project
from ifc_checker.plan.result import BondBeam, Line, LineEnd, Storey

_NOT_MODELLED = Text(
    "No bond beam is modelled. Model them as beams along the wall tops, or describe them under declared.bond_beams.",
    "Hiç yatay hatıl modellenmemiş. Duvar üstlerinde kiriş olarak modelleyin veya declared.bond_beams altında "
    "tanımlayın.",
)
_NEAR = 0.3


def lines_met(line: Line, storey: Storey) -> list[Line]:
    return [other for other in storey.line_index.near(line.shape) if other is not line]


def gaps(line: Line, storey: Storey) -> list[Interval]:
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


def gap_reading(found: Sequence[Interval], are_modelled: bool, project: Project) -> Reading:
    if found and project.declared.bond_beams:
        return Sourced(0.0, "declared")
    if found and not are_modelled:
        raise UndeterminedError(_NOT_MODELLED)
    return sum(end - start for start, end in found)


def breaks(line: Line, storey: Storey) -> int:
    """The places where its bond beams pass the next one at another height, without touching it."""

    def apart(own: Sequence[BondBeam], others: Sequence[BondBeam]) -> bool:
        pairs = [(one, other) for one in own for other in others]
        return bool(pairs) and all(overlap((a.bottom, a.top), (b.bottom, b.top)) < -1e-3 for a, b in pairs)

    def at(its: Line, position: float, reach: float) -> list[BondBeam]:
        return [beam for beam in its.bond_beams if beam.start - reach <= position <= beam.end + reach]

    count, others = 0, lines_met(line, storey) if line.bond_beams else []
    by_node: dict[int, list[tuple[Line, float]]] = {}
    for other in others:
        for one in other.crossings:
            by_node.setdefault(one.node, []).append((other, one.position))
    for crossing in line.crossings:
        theirs = [beam for other, position in by_node.get(crossing.node, ()) for beam in at(other, position, _NEAR)]
        count += apart(at(line, crossing.position, _NEAR), theirs)
    for beam in line.bond_beams:
        count += apart([beam], [other for other in at(line, beam.end, 0.06) if other.end > beam.end + 0.06])
    return count
