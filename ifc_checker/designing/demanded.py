"""What the rules ask of an attempt outright: thicker walls, stronger masonry, longer piers and more ties."""

import math
from collections.abc import Iterator
from dataclasses import replace

from ifc_checker.base.units import Metres
from ifc_checker.checking.applying import Applied
from ifc_checker.designing import walls
from ifc_checker.designing.attempts import Attempt
from ifc_checker.designing.brief import Brief
from ifc_checker.designing.changes import Thickening, core_slot
from ifc_checker.designing.judging import is_measured_miss
from ifc_checker.designing.limits import Asked
from ifc_checker.designing.scheme import Choice, Margin, Scheme, Stronger, TiedSpan
from ifc_checker.facts.minor_walls import PieceFacts
from ifc_checker.facts.openings import ClearanceFacts
from ifc_checker.facts.spans import SpanFacts
from ifc_checker.facts.walls import WallFacts
from ifc_checker.geometry.tolerances import FLUSH, MILLIMETRE, ROUNDING_ERROR

_LARGEST_MARGIN: Metres = 0.15
"""No reading of a wall's layers shortens a pier by more."""
STRENGTHS = {"mortar_strength": "fm", "unit_strength": "fb"}


class Demanded:
    def __init__(self, scheme: Scheme, attempt: Attempt, brief: Brief) -> None:
        self._scheme, self._attempt, self._brief = scheme, attempt, brief
        self.misses = [one for one in attempt.misses if is_measured_miss(one)]

    def choices(self) -> list[Choice]:
        thicker = walls.once_for_each_wall(self._thick_enough(one) for one in self.misses)
        margins = {one.line: one for one in sorted(self._margins(), key=lambda one: one.extra)}
        others: list[Choice] = [] if thicker else [*margins.values(), *self._tied_spans()]
        return [*(replace(one, is_demanded=True) for one in thicker), *dict.fromkeys(self._strong_enough()), *others]

    def room_to_grow(self, one: Thickening | None) -> Thickening | None:
        earlier = (other.added for other in self._scheme.of(Thickening) if one and one.continues(other))
        return one if one and sum(earlier) + one.added < self._brief.stock.added_thickness + MILLIMETRE else None

    def _thick_enough(self, miss: Applied) -> Thickening | None:
        subject, brief = miss.subject, self._brief
        if "thickness" not in miss.rule.facts_used or not isinstance(subject, WallFacts | PieceFacts):
            return None
        if not isinstance(now := subject.read("thickness"), float):
            return None
        least = Asked(brief.limits, [miss.rule], subject, {}).least("thickness")
        # Thickness is compared to the millimetre, and added by the centimetre.
        added = math.ceil(round(least - now, 3) / FLUSH - ROUNDING_ERROR) * FLUSH
        if added <= 0:
            return None
        if isinstance(subject, WallFacts) and subject.piers[0].thickness < subject.piers[0].part.thickness:
            # A niche thins it, and would only grow deeper.
            return None
        if isinstance(subject, WallFacts):
            return self.room_to_grow(
                walls.thickening(subject.storey, subject.line, subject.piers[0].part, added, brief)
            )
        return self.room_to_grow(walls.thickening_of_piece(subject.storey, subject.largest, added, brief))

    def _strong_enough(self) -> Iterator[Stronger]:
        for rule, subject, _ in self.misses:
            if "bar_strength" in rule.facts_used and self._brief.may("bars"):
                steel = self._brief.limits.ask(subject, "bar_strength").first(
                    "bar_strength", sorted(self._brief.stock.steels)
                )
                yield from [Stronger("reinforcement.fyk", steel)] if steel else []
            for fact, key in STRENGTHS.items():
                if fact in rule.facts_used and isinstance(subject, WallFacts) and self._brief.may("masonry"):
                    name = subject.piers[0].material.type or ""
                    if strength := self._brief.limits.ask(subject, fact).first(fact, self.stronger(name, key)):
                        yield Stronger(f"materials.types.{name}.{key}", strength)

    def stronger(self, type_name: str, key: str) -> list[float]:
        """The catalogue's strengths above the one that is given. One that is not given is never made up."""
        given = getattr(self._attempt.views[0].facts.project.materials.data(type_name), key)
        stocked = self._brief.stock.units_of(type_name) if key == "fb" else sorted(self._brief.stock.mortars)
        return [strength for strength in stocked if given and strength > given]

    def _margins(self) -> Iterator[Margin]:
        for _, subject, outcome in self.misses:
            if isinstance(subject, ClearanceFacts) and outcome.shortfall < _LARGEST_MARGIN:
                line = subject.line
                if not any(one.line.lies_on(line) for one in self._scheme.of(Margin)):
                    yield Margin(core_slot(line, line.stretch, (line.floor, line.wall_top)), outcome.shortfall)

    def _tied_spans(self) -> Iterator[TiedSpan]:
        for rule, subject, _ in self.misses:
            if (
                isinstance(subject, SpanFacts)
                and "tie_column_spacing" in rule.facts_used
                and subject.span not in subject.storey.spans
            ):
                yield TiedSpan(
                    tuple(
                        core_slot(line, (start, end), (line.floor, line.wall_top))
                        for line, start, end in subject.span.stretches
                    )
                )
