"""Lintels, bond beams and tie-columns. Position decides; type and name only help."""

from collections.abc import Sequence
from itertools import groupby

from ifc_checker.model.glossary import hints_at
from ifc_checker.plan.chains import InWall
from ifc_checker.plan.geometry import GAP, Interval, extent, merge, overlap, uncovered
from ifc_checker.plan.members import Member
from ifc_checker.plan.parts import BondBeam, Line, Lintel, Opening

_AT_THE_HEAD = 0.1001
_AT_THE_JAMB = 0.1
_LINTEL_OVERRUN = 0.7


def bond_beams(
    beams: Sequence[InWall],
    line: Interval,
    top: Interval,
    thickness: float,
    openings: Sequence[Opening],
    slabs: Sequence[Member],
) -> list[BondBeam]:
    """The beams along a wall's top. `top` is where the masonry ends and where the floor above begins."""
    wall_top, underside = top
    at_the_top = [
        beam
        for beam in beams
        if beam.member.bottom < wall_top + _AT_THE_HEAD
        and beam.member.top > min(wall_top, underside) - GAP
        and beam.member.material.kind != "finish"
        and not hints_at("purlin", f"{beam.member.element.name} {beam.member.element.description}")
    ]
    at_the_top = [beam for beam in at_the_top if not _is_lintel_under(beam, at_the_top, openings)]
    found = []
    for start, end in merge((beam.start, beam.end) for beam in at_the_top):
        on_masonry = overlap((start, end), line) - sum(
            max(overlap(gap, (start, end)), 0.0) for gap in merge(opening.stretch for opening in openings)
        )
        over_opening = any(start < one.start + GAP and end > one.end - GAP for one in openings)
        # A beam that only rests on the wall, or only spans an opening, ties nothing together.
        if on_masonry > (2 if over_opening else 1) * _LINTEL_OVERRUN or overlap((start, end), line) > 0.8 * (
            line[1] - line[0]
        ):
            group = [beam for beam in at_the_top if start <= beam.start and beam.end <= end]
            found += [beam for beam in _side_by_side(group, slabs) if _is_wide_enough(beam, thickness)]
    return found


def _is_lintel_under(beam: InWall, others: Sequence[InWall], openings: Sequence[Opening]) -> bool:
    """Whether a beam spans an opening just below a longer one. It is then judged by its own bearing."""
    higher = [one for one in others if one.member.bottom > beam.member.bottom + GAP]
    ring = merge((one.start, one.end) for one in higher)
    return any(
        start < beam.start + GAP and end > beam.end - GAP and end - start > beam.end - beam.start + 2 * GAP
        for start, end in ring
    ) and any(beam.start < one.start + GAP and beam.end > one.end - GAP for one in openings)


def _side_by_side(beams: list[InWall], slabs: Sequence[Member]) -> list[BondBeam]:
    """One bond beam for each stretch, so that a pair of timbers, or a beam cast in two lifts, is one."""

    def stretch(beam: InWall) -> tuple[float, float]:
        return round(beam.start), round(beam.end)

    found = []
    for _, same in groupby(sorted(beams, key=stretch), stretch):
        group = list(same)
        members = tuple(beam.member for beam in group)
        bottom, top = merge((member.bottom, member.top) for member in members)[-1]
        width = sum(left - right for right, left in merge(((beam.right, beam.left) for beam in group), 0.0))
        depth = depth_with([slab for slab in slabs if slab.material.kind == "concrete"], members[0], bottom, top)
        start, end = min(beam.start for beam in group), max(beam.end for beam in group)
        found.append(BondBeam(start, end, bottom, top, depth, width, members))
    return found


def depth_with(slabs: Sequence[Member], beam: Member, bottom: float, top: float) -> float:
    """Of a bond beam, with the thinnest of the concrete slabs that are cast on it."""
    cast_with = [
        slab.bottom + slab.thickness * slab.core_share if slab.core_share < 1 else slab.top
        for slab in slabs
        if beam.may_be_concrete and slab.bottom < top + 0.01 and slab.top > bottom
    ]
    return max(top, min(cast_with, default=top)) - bottom


def _is_wide_enough(beam: BondBeam, thickness: float) -> bool:
    """A narrow concrete beam is a bond beam that fails; a narrow timber is a wall plate or a purlin."""
    return beam.members[0].material.kind == "concrete" or beam.width >= min(0.45 * thickness, 0.19)


def lintel_over(opening: Opening, beams: Sequence[InWall], bonds: Sequence[BondBeam]) -> Lintel | None:
    at_the_head = [
        beam
        for beam in beams
        if abs(beam.member.bottom - opening.head) <= _AT_THE_HEAD
        and overlap((beam.start, beam.end), opening.stretch) > 0
    ]
    ring = merge((bond.start, bond.end) for bond in bonds)
    options = []
    for beam in at_the_head:
        bond = next((bond for bond in bonds if beam.member in bond.members), None)
        start, end = next(part for part in ring if overlap(part, beam[1:3]) > 0) if bond else (beam.start, beam.end)
        if (bearing := min(opening.start - start, end - opening.end)) > -0.002:
            across = merge(((one.right, one.left) for one in at_the_head), 0.0)
            depth = bond.depth if bond else beam.member.top - beam.member.bottom
            width = sum(left - right for right, left in across)
            options.append(Lintel(beam.member, max(bearing, 0.0), depth, width, bond is not None))
    return max(options, key=lambda lintel: (lintel.member.may_be_concrete, lintel.bearing), default=None)


def tie_columns(columns: Sequence[InWall], floor: float, wall_top: float, is_adobe: bool) -> list[InWall]:
    return [
        column
        for column in columns
        if (column.member.material.type == "concrete" or (is_adobe and column.member.material.type == "timber"))
        and column.member.bottom < floor + 0.3
        and column.member.top > wall_top - 0.45
    ]


def is_tied_at(position: float, columns: Sequence[InWall], reach: float = _AT_THE_JAMB) -> bool:
    return any(column.start - reach <= position <= column.end + reach for column in columns)


def without_bond_beam(line: Line, lines_met: Sequence[Line]) -> list[Interval]:
    """The stretches of a line, between the axes of its end junctions, that no bond beam covers."""
    start, end = line.start, line.end
    if line.crossings:
        first, last = line.crossings[0], line.crossings[-1]
        start = first.position if start > first.before - 1e-3 else start
        end = last.position if end < last.after + 1e-3 else end
    covers = [(beam.start, beam.end) for beam in line.bond_beams]
    if not uncovered((start, end), covers):
        return []
    for other in lines_met:
        for beam in other.bond_beams:
            shape = other.axis.strip(beam.start - GAP, beam.end + GAP, -other.thickness / 2, other.thickness / 2)
            shared = shape.intersection(line.shape)
            if shared.area > 1e-3:
                covers.append(extent(line.axis, shared)[:2])
    return uncovered((start, end), covers)
