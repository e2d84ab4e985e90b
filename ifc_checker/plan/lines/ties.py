"""Finds a line's bond beams, lintels and tie-columns. Position decides; type and name only help."""

from collections.abc import Sequence
from itertools import groupby

from ifc_checker.base.units import Metres, Share
from ifc_checker.geometry.intervals import Interval, covered_length, length_of, merge, overlap
from ifc_checker.geometry.tolerances import EXPORT_ERROR, FAR, GAP
from ifc_checker.model.glossary import hints_at
from ifc_checker.model.sizes import DEEPEST_BAND
from ifc_checker.plan.result import BondBeam, InWall, Line, Lintel, Member, Opening
from ifc_checker.plan.tolerances import BEDDING, IN_THE_WALL, NEAR_THE_FLOOR, TWO_GAPS

_LINTEL_OVERRUN: Metres = 0.7
"""No lintel or floor beam rests on a wall for more than this at one end."""
_MOST_OF_THE_LINE: Share = 0.8
"""A beam that follows this much of a line ties it, however short the line is."""
_WIDE_AS_ANY_WALL: Metres = 0.19
"""A timber as wide as the thinnest bearing wall is a bond beam, however thick its own wall is."""


def bond_beams(line: Line) -> list[BondBeam]:
    """The beams along the top of a line whose beams, openings, slabs and tie-columns are known."""
    bonds = []
    for level in line.levels:
        # A beam that goes on past a step lies in the air there, or within the higher wall.
        first, last = (-FAR if level is line.levels[0] else level.start, FAR if level is line.levels[-1] else level.end)
        bonds += [bond._replace(start=max(bond.start, first), end=min(bond.end, last)) for bond in _on_level(level)]
    return bonds


def _on_level(line: Line) -> list[BondBeam]:
    at_the_top = [
        _through_tie_columns(beam, line)
        for beam in line.beams
        if _is_at_the_top(beam.member, line) and overlap(beam.stretch, line.stretch) > 0
    ]
    at_the_top = [beam for beam in at_the_top if not _is_lintel_under(beam, at_the_top, line.openings)]
    at_the_top = [beam for beam in at_the_top if not _only_rests_on(line, beam, at_the_top)]
    bonds = []
    for start, end in merge(beam.stretch for beam in at_the_top):
        if _ties_the_wall((start, end), line):
            row = [beam for beam in at_the_top if start <= beam.start and beam.end <= end]
            bonds += [bond for bond in _side_by_side(row, line.slabs) if _is_wide_enough(bond, line.thickness)]
    return bonds


def lintel_over(opening: Opening, line: Line) -> Lintel | None:
    """The beam that covers an opening at its head. Of several, a concrete one counts, and then the best seated."""
    at_the_head = [
        beam
        for beam in line.beams
        if abs(beam.member.bottom - opening.head) <= BEDDING and overlap(beam.stretch, opening.stretch) > 0
    ]
    lintels = []
    for beam in at_the_head:
        bond = next((bond for bond in line.bond_beams if beam.member in bond.members), None)
        start, end = _ring_through(beam, line) if bond else _anchored(beam, line)
        if (bearing := min(opening.start - start, end - opening.end)) > -EXPORT_ERROR:
            lintels.append(
                Lintel(
                    member=beam.member,
                    bearing=max(bearing, 0.0),
                    depth=bond.depth if bond else length_of(beam.member.heights),
                    width=covered_length(other.across for other in at_the_head),
                    is_bond_beam=bond is not None,
                )
            )
    return max(lintels, key=lambda lintel: (lintel.member.may_be_concrete, lintel.bearing), default=None)


def tie_columns(columns: Sequence[InWall], line: Line) -> list[InWall]:
    """The columns that rise through the whole wall and are of concrete, or in adobe of timber."""
    types = ("concrete", "timber") if line.material.type == "adobe" else ("concrete",)
    return [
        column
        for column in columns
        if column.member.material.type in types
        and column.member.bottom < line.floor + NEAR_THE_FLOOR
        and column.member.top > line.free_top_on(column.stretch) - DEEPEST_BAND
    ]


def _cast_with(beam: InWall, line: Line) -> list[InWall]:
    """The tie-columns that a concrete beam ends at or in, and that go on up past it or into the slab."""
    top = min([beam.member.top, *(slab.bottom for slab in line.slabs if slab.top > beam.member.bottom)])
    return [
        column
        for column in line.tie_columns
        if beam.member.may_be_concrete
        and column.member.material.kind == "concrete"
        and column.member.top > top - GAP
        and any(column.start - GAP < tip < column.end + GAP for tip in beam.stretch)
    ]


def _through_tie_columns(beam: InWall, line: Line) -> InWall:
    parts = [beam, *_cast_with(beam, line)]
    return beam._replace(start=min(part.start for part in parts), end=max(part.end for part in parts))


def _anchored(lintel: InWall, line: Line) -> Interval:
    """How far a lintel bears. An end that is cast into a tie-column cannot slip off, and has the whole wall."""
    columns = _cast_with(lintel, line)
    start = line.start if any(column.stands_at(lintel.start) for column in columns) else lintel.start
    end = line.end if any(column.stands_at(lintel.end) for column in columns) else lintel.end
    return min(start, lintel.start), max(end, lintel.end)


def _is_at_the_top(beam: Member, line: Line) -> bool:
    return (
        beam.bottom < line.wall_top + BEDDING
        and beam.top > line.free_top - GAP
        and beam.material.kind != "finish"
        and not hints_at("purlin", f"{beam.element.name} {beam.element.description}")
    )


def _covers(outer: Interval, inner: Interval) -> bool:
    (outer_start, outer_end), (inner_start, inner_end) = outer, inner
    return outer_start < inner_start + GAP and outer_end > inner_end - GAP


def _is_lintel_under(beam: InWall, others: Sequence[InWall], openings: Sequence[Opening]) -> bool:
    """Whether a beam spans an opening just below a longer one. It is then judged by its own bearing."""
    higher = merge(other.stretch for other in others if other.member.bottom > beam.member.bottom + GAP)
    is_under_a_longer = any(_covers(row, beam.stretch) and length_of(row) > beam.length + TWO_GAPS for row in higher)
    return is_under_a_longer and any(_covers(beam.stretch, opening.stretch) for opening in openings)


def _only_rests_on(line: Line, beam: InWall, others: Sequence[InWall]) -> bool:
    """Whether a floor beam in the line's row just ends on it, where a bond beam runs as well."""
    seat = max(beam.start, line.start), min(beam.end, line.end)
    if length_of(seat) > min(_LINTEL_OVERRUN, beam.length / 2):
        return False
    return any(
        _covers(other.stretch, seat) and _ties_the_wall(other.stretch, line) for other in others if other is not beam
    )


def _ties_the_wall(beams: Interval, line: Line) -> bool:
    """Whether a row of beams does more than rest on the wall with one end, or span an opening."""
    on_the_line = overlap(beams, line.stretch)
    over_openings = sum(max(overlap(gap, beams), 0.0) for gap in merge(opening.stretch for opening in line.openings))
    seats = 2 if any(_covers(beams, opening.stretch) for opening in line.openings) else 1
    return on_the_line - over_openings > seats * _LINTEL_OVERRUN or on_the_line > _MOST_OF_THE_LINE * overlap(
        line.drawn, line.stretch
    )


def _side_by_side(beams: list[InWall], slabs: Sequence[Member]) -> list[BondBeam]:
    """One bond beam for each stretch, so that a pair of timbers, or a beam cast in two lifts, is one."""

    def to_the_metre(beam: InWall) -> tuple[int, int]:
        return round(beam.start), round(beam.end)

    concrete_slabs = [slab for slab in slabs if slab.material.kind == "concrete"]
    bonds = []
    for _, alike in groupby(sorted(beams, key=to_the_metre), to_the_metre):
        group = list(alike)
        members = tuple(beam.member for beam in group)
        *_lower, (bottom, top) = merge(member.heights for member in members)
        bonds.append(
            BondBeam(
                start=min(beam.start for beam in group),
                end=max(beam.end for beam in group),
                bottom=bottom,
                top=top,
                depth=members[0].depth_with(concrete_slabs, bottom, top),
                width=covered_length(beam.across for beam in group),
                members=members,
            )
        )
    return bonds


def _is_wide_enough(bond: BondBeam, thickness: float) -> bool:
    """A narrow concrete beam is a bond beam that fails; a narrow timber is a wall plate or a purlin."""
    return bond.members[0].material.kind == "concrete" or bond.width >= min(IN_THE_WALL * thickness, _WIDE_AS_ANY_WALL)


def _ring_through(beam: InWall, line: Line) -> Interval:
    """The unbroken stretch of bond beams that a beam is part of."""
    return next(row for row in merge(bond.stretch for bond in line.bond_beams) if overlap(row, beam.stretch) > 0)
