"""Fits out one storey: first its bond beams, then its openings, their lintels, and its ties."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property
from itertools import product

from ifc_checker.designing.brief import Brief
from ifc_checker.designing.changes import Change, OpeningChange, opening_slot, wall_ids
from ifc_checker.designing.fitting.beams import BondBeams
from ifc_checker.designing.fitting.freedom import Aperture, gaps_of
from ifc_checker.designing.fitting.layout import LineChoice, Placement, lay_out
from ifc_checker.designing.fitting.lintels import head_for_a_lintel, lintel_changes
from ifc_checker.designing.fitting.roof_ties import roof_ties
from ifc_checker.designing.fitting.rooms import Rooms
from ifc_checker.designing.fitting.ties import Ties
from ifc_checker.designing.scheme import Closing, Kept, Margin, Nudge, Scheme, TiedEnd, TiedSpan
from ifc_checker.facts.lines import LineFacts
from ifc_checker.facts.storey import StoreyFacts
from ifc_checker.geometry.intervals import middle_of, overlap
from ifc_checker.geometry.tolerances import MILLIMETRE, THINNEST_COAT
from ifc_checker.model.elements import Model
from ifc_checker.plan.result import Line, Opening


class StoreyFitter:
    """It remembers what it has worked out, since most schemes differ in a line or two."""

    def __init__(self, facts: StoreyFacts, model: Model, brief: Brief) -> None:
        self._facts, self._storey, self._brief = facts, facts.storey, brief
        lines = (*self._storey.lines, *self._storey.gable_lines)
        gaps = {line: gaps_of(line, self._storey, model, brief) for line in lines}
        fixed = {opening for own in gaps.values() for gap in own if gap.is_fixed for opening in gap.openings}
        self._beams = BondBeams(facts, fixed, brief)
        self._gaps = {line: [self._clear_of_beams(line, gap) for gap in own] for line, own in gaps.items()}
        self._laid_out, self._fitted = cache(self._lay_out), cache(self._fit)

    def changes(self, scheme: Scheme) -> tuple[Change, ...]:
        own = [choice for choice in scheme.choices if isinstance(choice, Nudge | Margin | Closing | Kept)]
        by_line = tuple(
            tuple(one for one in own if (one.line if isinstance(one, Margin) else one.opening).lies_on(line))
            for line in self._gaps
        )
        ends = (one for one in scheme.of(TiedEnd) if any(map(one.at.lies_on, self._storey.lines)))
        spans = (one for one in scheme.of(TiedSpan) if any(map(one.stretches[0].lies_on, self._storey.lines)))
        return self._fitted(by_line, (*ends, *spans))

    def _clear_of_beams(self, line: Line, gap: Aperture) -> Aperture:
        """An opening that interrupts the bond beam stays between the beam's ends."""
        start, end = gap.bay
        for beam, opening in product(self._beams.slots(line), gap.openings):
            if self._beams.cuts(opening, beam._replace(start=line.start, end=line.end)):
                start = max(start, min(beam.end, gap.start)) if beam.end < middle_of(gap.stretch) else start
                end = min(end, max(beam.start, gap.end)) if beam.start > middle_of(gap.stretch) else end
        return gap if (start, end) == gap.bay else gap._replace(bay=(start, end), beyond=())

    @cached_property
    def _rooms(self) -> Rooms:
        return Rooms(self._storey)

    def _fit(self, by_line: Sequence[tuple[LineChoice, ...]], tied: Sequence[TiedEnd | TiedSpan]) -> tuple[Change, ...]:
        changes: list[Change] = []
        placements: dict[Line, list[Placement]] = {}
        lines: dict[Line, Line] = {}
        closed: tuple[Opening, ...] = ()
        for line, choices in zip(self._gaps, by_line, strict=True):
            placements[line] = self._laid_out(line, choices, closed)
            placed = dict(self._placed(line, placements[line]))
            closed += tuple(old for old, new in placed.items() if new is None and old.kind == "door")
            lines[line] = replace(line, openings=tuple(filter(None, placed.values())))
            changes += [
                OpeningChange(
                    opening_slot(line, old), opening_slot(line, new) if new else None, wall_ids(line.placed), old.kind
                )
                for old, new in placed.items()
                if new is not old
            ]
            changes += filter(None, (one.gap.doorway for one in placements[line]))
            changes += lintel_changes(LineFacts(self._facts, line), placed, self._beams.slots(line), self._brief)
        # A ring that is one element is met on each of its lines.
        rings = [change for own in self._beams.changes.values() for change in own]
        changes += {
            change.member or change: change for change in sorted(rings, key=lambda one: -one.slot.bottom)
        }.values()
        openings = [opening_slot(line, opening) for line in lines.values() for opening in line.openings]
        on_top = list(roof_ties(self._facts, openings, self._brief))
        posts = [change.slot for change in on_top if change.role == "tie-column"]
        return *changes, *Ties(self._facts, lines, self._brief).changes(placements, tied, posts), *on_top

    def _lay_out(self, line: Line, choices: tuple[LineChoice, ...], closed: tuple[Opening, ...]) -> list[Placement]:
        def can_spare(openings: Collection[Opening]) -> bool:
            return all(opening.kind != "door" for opening in openings) or self._rooms.can_spare((*closed, *openings))

        gaps = self._gaps[line]
        return lay_out(LineFacts(self._facts, line), gaps, self._brief, choices, can_spare) if gaps else []

    def _placed(self, line: Line, placements: Sequence[Placement]) -> Iterator[tuple[Opening, Opening | None]]:
        """Each opening with what it becomes. One that does not change is itself."""
        for gap, stretch, _ in placements:
            for old in gap.openings:
                if stretch is None:
                    yield old, None
                    continue
                scale = (stretch[1] - stretch[0]) / gap.width
                start, end = (stretch[0] + (jamb - gap.start) * scale for jamb in old.stretch)
                moved = replace(old, start=start, end=end, width=end - start)
                over = (one for one in self._beams.slots(line) if overlap(one.stretch, moved.stretch) > MILLIMETRE)
                heads = [head_for_a_lintel(LineFacts(self._facts, line), old, self._brief)]
                heads += [one.bottom for one in over if not self._beams.cuts(moved, one)]
                lower = (one for one in heads if one < old.head - THINNEST_COAT and self._beams.can_lower(old, one))
                head = min(lower, default=old.head)
                is_same = stretch == gap.stretch and head == old.head
                yield old, old if is_same else replace(moved, head=head)
