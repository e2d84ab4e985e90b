"""The ties that the rules demand in gables and parapets."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ifc_checker.base.units import Metres
from ifc_checker.designing.brief import Brief
from ifc_checker.designing.changes import MemberChange, Slot
from ifc_checker.facts.minor_walls import PieceFacts
from ifc_checker.facts.roof import GableFacts, ParapetFacts
from ifc_checker.facts.storey import StoreyFacts
from ifc_checker.geometry.intervals import Interval, evenly, merge, middle_of, overlap, uncovered
from ifc_checker.geometry.shapes import Shape, box_round, clip, filled, union, upper_edges
from ifc_checker.geometry.tolerances import FAR, FLUSH, GAP
from ifc_checker.model.names import plain_id
from ifc_checker.model.sizes import LEAST_GABLE_RISE

_GABLE_POST_SPACING: Metres = 4.0
"""The posts of a gable stand as close as the tie-columns of a wall, though no rule measures that."""
_RAKING_DEPTH: Metres = 0.25
"""Measured vertically, which leaves 0.2 m square to a slope of 35°."""


def roof_ties(facts: StoreyFacts, openings: Sequence[Slot], brief: Brief) -> Iterator[MemberChange]:
    """`openings` are those of the storey's lines, in their new places."""
    if not (brief.may("tie-columns") and brief.may("bond-beams")):
        return
    for gable in facts.parts(GableFacts):
        asked = brief.limits.ask(gable, "tied")
        if not asked.allows() and asked.allows(tied=True):
            yield from _in_gable(gable, openings, brief.stock.tie_depth)
    for parapet in facts.parts(ParapetFacts):
        yield from _in_parapet(parapet, brief)


def _whole(wall: PieceFacts) -> tuple[Slot, tuple[str, ...]]:
    half, ids = wall.largest.thickness / 2, (plain_id(piece.wall.global_id) for piece in wall.pieces)
    return Slot(wall.largest.axis, *wall.stretch, -half, half, wall.bottom, wall.top), tuple(dict.fromkeys(ids))


def _in_gable(gable: GableFacts, openings: Sequence[Slot], depth: float) -> Iterator[MemberChange]:
    whole, walls = _whole(gable)
    axis = whole.axis
    face = filled(union(axis.elevation(piece.axis, piece.elevation) for piece in gable.pieces))
    slopes = [edge for edge in upper_edges(face) if abs(edge[1][1] - edge[0][1]) > LEAST_GABLE_RISE]
    for (start, first), (end, last) in slopes:
        feet = [max(height - _RAKING_DEPTH, whole.bottom) for height in (first, last)]
        profile = tuple(dict.fromkeys([(start, feet[0]), (end, feet[1]), (end, last), (start, first)]))
        slot = whole._replace(start=start, end=end, bottom=min(feet), top=max(first, last))
        yield MemberChange("raking-beam", walls, slot, profile=profile)
    holes = [
        axis.interval(one.axis, *one.stretch)
        for one in openings
        if one.plan.dwithin(whole.plan, 0.0)
        and one.axis.is_parallel_to(axis)
        and overlap(one.heights, whole.heights) > GAP
    ]
    peaks = [position for edge in slopes for position, height in edge if height > whole.top - FLUSH]
    for centre in _posts(whole.stretch, peaks[:1], holes, depth):
        stretch = centre - depth / 2, centre + depth / 2
        if (top := min(_top_at(face, tip) for tip in stretch) - _RAKING_DEPTH / 2) > whole.bottom + 2 * _RAKING_DEPTH:
            yield MemberChange("tie-column", walls, whole._replace(start=stretch[0], end=stretch[1], top=top))


def _top_at(face: Shape, position: float) -> float:
    sliver = clip(face, position - FLUSH, -FAR, position + FLUSH, FAR)
    return -FAR if sliver.is_empty else box_round(sliver).top


def _posts(stretch: Interval, peaks: Sequence[float], holes: Sequence[Interval], depth: float) -> list[float]:
    """One under the peak and more at even spacings, each moved out of any opening."""
    wanted = list(peaks)
    for start, end in pairwise(sorted([*stretch, *peaks])):
        wanted += evenly((start, end), _GABLE_POST_SPACING)
    half = depth / 2
    room = [(low + half, high - half) for low, high in uncovered(stretch, holes) if high - low >= depth]
    nearest = (
        min((min(max(at, low), high) for low, high in room), key=lambda to: abs(to - at)) for at in wanted if room
    )
    return [middle_of(row) for row in merge(((at, at) for at in nearest), depth)]


def _in_parapet(parapet: ParapetFacts, brief: Brief) -> Iterator[MemberChange]:
    asked = brief.limits.ask(parapet, "tie_column_spacing", "tie_beam_spacing")
    if asked.allows():
        return
    (whole, walls), stock = _whole(parapet), brief.stock
    if not asked.allows(tie_column_spacing=0.0):
        with_posts = brief.limits.ask(parapet, "tie_beam_spacing", tie_column_spacing=0.0)
        if not (lift := with_posts.most("tie_beam_spacing")):
            return
        for top in (*evenly(whole.heights, lift), whole.top):
            yield MemberChange("bond-beam", walls, whole._replace(bottom=top - stock.bond_beam_depth, top=top))
        asked = brief.limits.ask(parapet, "tie_column_spacing", tie_beam_spacing=lift)
    for centre in evenly(whole.stretch, asked.most("tie_column_spacing") or FAR):
        half = stock.tie_depth / 2
        yield MemberChange("tie-column", walls, whole._replace(start=centre - half, end=centre + half))
