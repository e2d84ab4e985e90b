"""The fewest tie-columns that meet the rules in a storey. Choosing them is a problem of covering."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from ifc_checker.base.units import Metres, Ratio
from ifc_checker.designing.brief import Brief
from ifc_checker.designing.changes import (
    MemberChange,
    MemberMaterial,
    Slot,
    core_slot,
    member_slot,
    of_member,
    wall_ids,
)
from ifc_checker.designing.fitting.beams import MATERIALS
from ifc_checker.designing.fitting.freedom import jamb_columns
from ifc_checker.designing.fitting.layout import Placement
from ifc_checker.designing.fitting.programme import Programme
from ifc_checker.designing.scheme import TiedEnd, TiedSpan
from ifc_checker.facts.lines import LineFacts
from ifc_checker.facts.spans import SpanFacts
from ifc_checker.facts.storey import StoreyFacts
from ifc_checker.facts.tie_columns import TieColumnFacts, TiePlaceFacts, is_declared_at, junctions_once, longest_untied
from ifc_checker.geometry.axes import extent
from ifc_checker.geometry.intervals import Interval, evenly, length_of, middle_of, overlap
from ifc_checker.geometry.shapes import grow
from ifc_checker.geometry.tolerances import FAR, FLUSH, GAP, HAIR, MILLIMETRE
from ifc_checker.plan.result import InWall, Line, Span, Stretch

_DEEPEST_TIE: Metres = 0.8
"""No tie-column is made to take more of its wall."""
_TIE_GRID: Metres = 0.25
"""Within a pier, a tie-column is tried at this spacing."""
_PREFERENCE: Ratio = 0.01
"""Between equally many tie-columns, a small cost for each metre from an even spacing decides."""


class _Site(NamedTuple):
    """A tie-column that is there, or could be."""

    line: Line
    slot: Slot
    cost: float = 0.0


class Ties:
    """`lines` holds each line of the storey with its openings in their new places."""

    def __init__(self, facts: StoreyFacts, lines: Mapping[Line, Line], brief: Brief) -> None:
        self._facts, self._storey, self._lines, self._brief = facts, facts.storey, lines, brief
        self._sites: list[_Site] = []
        self._on: dict[Line, dict[int, Interval]] = {line: {} for line in facts.storey.lines}
        self._depths: dict[tuple[Line, float], float] = {}

    def changes(
        self,
        placements: Mapping[Line, Sequence[Placement]],
        chosen: Sequence[TiedEnd | TiedSpan],
        posts: Sequence[Slot],
    ) -> list[MemberChange]:
        """`posts` are new in gables. Those that rise from the floor are tie-columns as well."""
        changes = list(self._of_old(placements))
        for line, post in product(self._storey.lines, posts):
            if post.lies_on(line) and post.bottom < line.floor + GAP:
                self._add(_Site(line, post))
        if not self._brief.may("tie-columns"):
            return changes
        there = len(self._sites)
        places = [*self._places(), *self._asked_for(placements, [one.at for one in chosen if isinstance(one, TiedEnd)])]
        spans = [*self._storey.spans, *(self._span_of(one) for one in chosen if isinstance(one, TiedSpan))]
        rows = [*self._rows_of_lines(), *self._rows_of_spans(spans, places)]
        if not places and not rows:
            return changes
        even: dict[Line, list[float]] = {part.line: [] for stretches, _ in rows for part in stretches}
        for (first, *others), spacing in rows:
            even[first.line] += [] if others else evenly(first.interval, spacing)
        self._offer_sites(even)
        covers = [self._near(*place) for place in places]
        for stretches, spacing in rows:
            covers += self._windows(stretches, spacing)
        programme = Programme()
        for number, site in enumerate(self._sites):
            programme.switch(site.cost, may_be_off=number >= there)
        for cover in filter(None, covers):
            programme.at_least(dict.fromkeys(cover, 1.0), 1)
        taken = (
            site for site, is_on in zip(self._sites[there:], (programme.solve() or [])[there:], strict=False) if is_on
        )
        return changes + [
            MemberChange("tie-column", wall_ids(line.placed), slot, self._material(line)) for line, slot, _ in taken
        ]

    def _of_old(self, placements: Mapping[Line, Sequence[Placement]]) -> Iterator[MemberChange]:
        """The tie-columns that are there move with their jambs, and grow where they are too small."""
        seen = set()
        for line in self._storey.lines:
            for column in (column for column in line.tie_columns if column.member not in seen):
                seen.add(column.member)
                old = member_slot(line, column)
                shift = _shift_of(column, line, placements.get(line, ()))
                slot = old._replace(start=old.start + shift, end=old.end + shift)
                is_free = self._brief.may("tie-columns") and not self._brief.is_locked([column.member.element])
                asked = self._brief.limits.ask(TieColumnFacts(self._facts, line, column), "depth", "width")
                if is_free and not asked.allows(tie_column_bars=FAR):
                    slot = self._slot_at(line, middle_of(slot.stretch), at_least=column.length) or slot
                self._add(_Site(line, slot))
                if slot != old:
                    yield replace(of_member("tie-column", line, column), new=slot)

    def _places(self) -> Iterator[tuple[Line, float, float]]:
        """Each position that needs a tie-column, with how far from it that may stand."""
        for line, crossings in junctions_once(self._storey):
            placed = self._lines[line]
            places = [TiePlaceFacts(self._facts, "free-end", placed, end) for end in self._storey.free_ends(line)]
            places += [TiePlaceFacts(self._facts, "junction", placed, crossing.position) for crossing in crossings]
            places += [
                TiePlaceFacts(self._facts, "jamb", placed, jamb, one) for one in placed.openings for jamb in one.stretch
            ]
            for place in places:
                asked = self._brief.limits.ask(place, "tied", tied=False)
                if not asked.allows(tie_column_distance=FAR) and not is_declared_at(
                    placed, place.position, place.project
                ):
                    yield line, place.position, asked.most("tie_column_distance") or 0.0

    def _asked_for(
        self, placements: Mapping[Line, Sequence[Placement]], wanted: Sequence[Slot]
    ) -> Iterator[tuple[Line, float, float]]:
        for line in self._storey.masonry_lines:
            for one in placements.get(line, ()):
                yield from ((line, jamb, 0.0) for jamb in (one.stretch if one.stretch and one.needs_ties else ()))
            ends = [tip for pier in self._lines[line].piers for tip in pier]
            for x, y, _ in (slot.middle for slot in wanted if slot.lies_on(line) and ends):
                position = line.axis.along((x, y))
                yield line, min((abs(tip - position), tip) for tip in ends)[1], 0.0

    def _rows_of_lines(self) -> Iterator[tuple[list[Stretch], float]]:
        """Each run of wall that needs tie-columns along it, with their greatest spacing."""
        for line in self._storey.masonry_lines:
            whole = [Stretch(line, line.start + line.thickness / 2, line.end - line.thickness / 2)]
            spacing = self._brief.limits.ask(LineFacts(self._facts, line), "tie_column_spacing").most(
                "tie_column_spacing"
            )
            if spacing and not self._is_declared(whole, spacing):
                yield whole, spacing

    def _span_of(self, chosen: TiedSpan) -> Span:
        on_lines = ((line, slot) for slot in chosen.stretches for line in self._storey.lines if slot.lies_on(line))
        return Span(
            tuple(Stretch(line, *line.axis.interval(slot.axis, *slot.stretch)) for line, slot in on_lines), False
        )

    def _rows_of_spans(
        self, spans: Sequence[Span], places: list[tuple[Line, float, float]]
    ) -> Iterator[tuple[list[Stretch], float]]:
        """The same for the spans that are too long without. Their ends are added to `places`, where those need ties."""
        for span in spans:
            subject = SpanFacts(self._facts, span)
            asked = self._brief.limits.ask(subject, "tie_column_spacing", "ends_tied", ends_tied=True)
            if asked.allows(tie_column_spacing=span.length, ends_tied=False):
                continue
            if spacing := asked.most("tie_column_spacing"):
                first, last = span.stretches[0], span.stretches[-1]
                for line, tip in ((first.line, first.start), (last.line, last.end)):
                    is_loose = all(one.is_corner for one in line.crossings if abs(one.position - tip) < MILLIMETRE)
                    is_needed = is_loose and not asked.allows(tie_column_spacing=spacing, ends_tied=False)
                    places += [(line, tip, 0.0)] if is_needed and not is_declared_at(line, tip, subject.project) else []
                if not self._is_declared(span.stretches, spacing):
                    yield list(span.stretches), spacing

    def _is_declared(self, stretches: Sequence[Stretch], spacing: float) -> bool:
        bare = [part._replace(line=replace(self._lines[part.line], tie_columns=())) for part in stretches]
        longest = longest_untied(bare, self._facts.project)
        return float(getattr(longest, "value", FAR)) < spacing + MILLIMETRE / 2

    def _offer_sites(self, even: Mapping[Line, Sequence[float]]) -> None:
        """`even` has the lines that need tie-columns along them, with the positions that would divide them evenly."""
        for line, crossings in junctions_once(self._storey):
            costs = {crossing.position: 1.0 for crossing in crossings}
            for start, end in self._lines[line].piers:
                free = (
                    tip
                    for tip in (start, end)
                    if all(overlap((tip, tip), one.stretch) < -GAP for one in line.crossings)
                )
                costs |= dict.fromkeys(free, 1 + _PREFERENCE)
                steps = math.floor((end - start - 2 * _DEEPEST_TIE) / 2 / _TIE_GRID) if line in even else -1
                inner = [(start + end) / 2 + step * _TIE_GRID for step in range(-steps, steps + 1)]
                wanted = even.get(line) or [(start + end) / 2]
                for at in (*inner, *(at for at in wanted if inner and inner[0] < at < inner[-1])):
                    costs[at] = 1 + _PREFERENCE * (2 + min(abs(at - one) for one in wanted))
            for position, cost in costs.items():
                if (slot := self._slot_at(line, position)) and not self._is_taken(line, slot):
                    self._add(_Site(line, slot, cost))

    def _is_taken(self, line: Line, slot: Slot) -> bool:
        there = (stretch for number, stretch in self._on[line].items() if not self._sites[number].cost)
        return any(overlap(stretch, slot.stretch) > FLUSH for stretch in there)

    def _add(self, site: _Site) -> None:
        plan = site.slot.plan
        for line in self._storey.line_index.near(plan, 0.0):
            reach = extent(line.axis, plan)
            if (
                line is site.line
                or overlap(reach.across, (-line.thickness / 2, line.thickness / 2)) > line.thickness / 2
            ):
                self._on[line][len(self._sites)] = reach.stretch
        self._sites.append(site)

    def _near(self, line: Line, position: float, reach: float) -> list[int]:
        here = line.axis.point(position)
        near = [
            number
            for number, stretch in self._on[line].items()
            if overlap(stretch, (position, position)) > -2 * GAP + FLUSH
        ]
        for other in self._storey.line_index.near(line.strip(position - FLUSH, position + FLUSH)) if reach else ():
            centres = ((number, other.axis.point(middle_of(stretch))) for number, stretch in self._on[other].items())
            near += [number for number, centre in centres if math.dist(here, centre) <= reach]
        return near

    def _windows(self, stretches: Sequence[Stretch], spacing: float) -> Iterator[list[int]]:
        """Every length of the spacing must hold a tie-column."""
        centres, reached = dict[int, float](), 0.0
        for part in stretches:
            own = ((number, middle_of(stretch)) for number, stretch in self._on[part.line].items())
            centres |= {number: reached + at - part.start for number, at in own if part.start < at < part.end}
            reached += part.length
        for start in (0.0, *centres.values()):
            if reached - start > spacing + HAIR:
                yield [number for number, at in centres.items() if start < at <= start + spacing + HAIR]

    def _slot_at(self, line: Line, position: float, at_least: float = 0.0) -> Slot | None:
        """A tie-column as near to a position as its pier has room for, or None where that has none."""
        crossing = next((one for one in line.crossings if overlap(one.stretch, (position, position)) > -GAP), None)
        depth = max(self._depth(line, length_of(crossing.stretch) if crossing else 0.0), at_least)
        piers = self._lines[line].piers
        low, high = next((pier for pier in piers if overlap(pier, (position, position)) > -GAP), (0.0, 0.0))
        if high - low < depth - HAIR:
            return None
        start = min(max((crossing.position if crossing else position) - depth / 2, low), high - depth)
        slot = core_slot(line, (start, start + depth), (0.0, 0.0))
        if crossing:
            slot = self._within_the_outline(slot, 1 if start - low < high - start - depth else -1)
        met = self._storey.line_index.near(slot.plan, 0.0) if crossing else [line]
        stretches = {one: extent(one.axis, slot.plan).stretch for one in met}
        tiers = {one.tier_on(*stretch): stretch for one, stretch in stretches.items()}
        top = max(tier.free_top_on(stretch) for tier, stretch in tiers.items())
        return slot._replace(bottom=min(tier.floor for tier in tiers), top=top)

    def _within_the_outline(self, slot: Slot, inwards: int) -> Slot:
        """At a skew corner a square column would stick out of the house."""
        outline = grow(self._storey.outline, FLUSH / 2)
        steps = (inwards * number * FLUSH for number in range(int(slot.length / 2 / FLUSH)))
        moved = (slot._replace(start=slot.start + step, end=slot.end + step) for step in steps)
        return next((one for one in moved if outline.contains(one.plan)), slot)

    def _depth(self, line: Line, cross_wall: float) -> float:
        if (key := (line, round(cross_wall, 3))) not in self._depths:
            given = {"width": FAR, "thickness": line.thickness, "cross_wall_thickness": cross_wall}
            asked = self._brief.limits.ask_as("tie_column", LineFacts(self._facts, line), "depth", **given)
            stock, ample = self._brief.stock, FAR**2
            least = stock.post_depth if self._material(line) == "timber" else stock.tie_depth
            depths = (
                depth for depth in stock.sizes(least, _DEEPEST_TIE) if asked.allows(depth=depth, tie_column_bars=ample)
            )
            self._depths[key] = max(next(depths, least), cross_wall)
        return self._depths[key]

    def _material(self, line: Line) -> MemberMaterial:
        place = TiePlaceFacts(self._facts, "jamb", line, line.start)
        asked = self._brief.limits.ask(place, "post_material", post_modelled=True)
        return asked.first("post_material", MATERIALS) or "concrete"


def _shift_of(column: InWall, line: Line, placements: Sequence[Placement]) -> float:
    for gap, stretch, _ in placements:
        if stretch and column in jamb_columns(line, gap.stretch):
            return next(new - old for old, new in zip(gap.stretch, stretch, strict=True) if column.stands_at(old))
    return 0.0
