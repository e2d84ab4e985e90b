"""Finishes a joined line: its elevation and openings, the slabs that it carries, and its ties."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ifc_checker.base.units import Metres, Share
from ifc_checker.geometry.intervals import overlap
from ifc_checker.geometry.shapes import Shape, grow
from ifc_checker.geometry.tolerances import GAP
from ifc_checker.model.sizes import DEEPEST_BOND_BEAM, HEAD_HEIGHT
from ifc_checker.plan.floors.contents import StoreyContents
from ifc_checker.plan.lines import ties
from ifc_checker.plan.lines.in_plane import InPlane, MemberFinder
from ifc_checker.plan.lines.openings import read_openings
from ifc_checker.plan.lines.tiers import tiers_of
from ifc_checker.plan.result import InWall, Line, Member, OpeningNote
from ifc_checker.plan.tolerances import NEAR_THE_FLOOR

_KERB: Metres = 0.6
"""A wall may rise this far past the top of a slab that it carries. A lower slab is a landing or a canopy."""
_CARRIED: Share = 0.4
"""A slab that follows this much of a line rests on it. One that follows less only meets it at a cross wall."""


def finish(line: Line, contents: StoreyContents, members: MemberFinder) -> tuple[Line, Counter[OpeningNote]]:
    """The finished line, and notes on how its openings were read."""
    core = line.axis.band(*line.stretch, line.thickness)
    in_wall = members.beams_in(line.axis, line.stretch, line.thickness)
    ceilings = contents.ceilings.near(core)
    others = InPlane(
        beams=[beam for beam in in_wall if beam.member.top > line.floor + NEAR_THE_FLOOR],
        columns=members.columns_in(line.axis, line.stretch, line.thickness),
        slabs=[*ceilings, *contents.footings.near(core, 0.0)],
    )
    opened = read_openings(line, others, contents.fillings)
    line = replace(line, elevation=opened.masonry, openings=tuple(opened.openings), beams=tuple(others.beams))
    tiers = [_with_ties(tier, ceilings, others.columns) for tier in tiers_of(line)]
    line = replace(
        line,
        tiers=tuple(tiers) if len(tiers) > 1 else (),
        slabs=tuple(dict.fromkeys(slab for tier in tiers for slab in tier.slabs)),
        bond_beams=tuple(dict.fromkeys(beam for tier in tiers for beam in tier.bond_beams)),
        tie_columns=tuple(dict.fromkeys(column for tier in tiers for column in tier.tie_columns)),
    )
    openings = tuple(
        replace(opening, lintel=ties.lintel_over(opening, line), jambs_tied=all(map(line.is_tied_at, opening.stretch)))
        for opening in line.openings
    )
    return replace(line, openings=openings), opened.notes


def _with_ties(tier: Line, ceilings: Sequence[Member], columns: Sequence[InWall]) -> Line:
    """A stretch of one height with the slabs that it carries, and its tie-columns and bond beams."""
    margin = grow(tier.axis.band(*tier.stretch, tier.thickness), GAP)
    tier = replace(tier, slabs=tuple(slab for slab in ceilings if _carries(tier, margin, slab)))
    own_columns = [column for column in columns if overlap(column.stretch, tier.stretch) > -GAP]
    tier = replace(tier, tie_columns=tuple(ties.tie_columns(own_columns, tier)))
    return replace(tier, bond_beams=tuple(ties.bond_beams(tier)))


def _carries(line: Line, margin: Shape, slab: Member) -> bool:
    """Whether a slab lies at the top of a line and follows it. `margin` is the line's plan, grown by a gap."""
    return (
        slab.top > max(line.floor + HEAD_HEIGHT, line.wall_top - _KERB)
        and slab.bottom < max(line.wall_top + DEEPEST_BOND_BEAM, line.ceiling)
        # The perimeter of a narrow contact is twice its length.
        and slab.net_shape.intersection(margin).length / 2 > _CARRIED * line.length
    )
