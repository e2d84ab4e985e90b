"""Finds the findings that each change cures: those that are gone, and whose rule reads what it changes there."""

import math
from collections.abc import Collection, Sequence

from ifc_checker.base.units import Metres
from ifc_checker.designing.changes import Slot
from ifc_checker.designing.effects import EntryKind, is_altered_by
from ifc_checker.engine.pack import Pack, Rule
from ifc_checker.facts.vocabulary import STRESS_FACTS
from ifc_checker.geometry.intervals import overlap
from ifc_checker.geometry.tolerances import GAP
from ifc_checker.report.content import ReportContent
from ifc_checker.report.digest import holding_up
from ifc_checker.report.findings import Result

_SAME_FINDING: Metres = 0.5
"""A finding of the same rule that lies this near is the old one, though its id may have changed."""
_BESIDE_THE_CHANGE: Metres = 0.1
"""A finding concerns a change that touches it, or nearly."""


class Cures:
    def __init__(self, before: ReportContent, after: ReportContent, packs: Sequence[Pack]) -> None:
        def remains(result: Result) -> bool:
            alike = (one for one in left if (one.pack, one.rule) == (result.pack, result.rule))
            return any(
                one.id == result.id
                or not (one.subject and result.subject)
                or math.dist(one.location, result.location) < _SAME_FINDING
                for one in alike
            )

        left = holding_up(after.results)
        self._gone = [result for result in holding_up(before.results) if not remains(result)]
        self._rules: dict[tuple[str, str], list[Rule]] = {}
        for pack in packs:
            for rule in pack.rules:
                self._rules.setdefault((pack.id, rule.entry.id), []).append(rule)

    def by_rule(self, kind: EntryKind, slot: Slot | None, walls: Collection[str]) -> list[Result]:
        """Without a slot or walls, the change is to the whole house."""
        altered = (
            one
            for one in self._gone
            if any(is_altered_by(kind, rule) for rule in self._rules.get((one.pack, one.rule), ()))
        )
        return [
            result for result in altered if _is_at(result, slot, walls, may_cross=kind in ("tie-column", "new-wall"))
        ]

    def by_stress(self, slot: Slot | None, walls: Collection[str]) -> list[Result]:
        """The overloads in some walls or, where those had none, in their storey."""
        rules = ((one, self._rules.get((one.pack, one.rule), ())) for one in self._gone)
        overloads = [result for result, own in rules if any(rule.facts_used & STRESS_FACTS for rule in own)]
        in_the_storey = [result for result in overloads if _is_in_its_storey(result, slot)]
        in_the_walls = [result for result in in_the_storey if not set(result.elements).isdisjoint(walls)]
        return in_the_walls or (in_the_storey if slot or not walls else [])


def _is_in_its_storey(result: Result, slot: Slot | None) -> bool:
    if slot is None or (storey := result.place.storey) is None:
        return True
    top = math.inf if storey.on_top or storey.is_pitched else storey.highest_top
    return overlap(slot.heights, (storey.elevation, top)) > GAP


def _is_at(result: Result, slot: Slot | None, walls: Collection[str], may_cross: bool) -> bool:
    if slot and (stretches := result.place.stretches):
        marked = (
            one.line.axis.band(one.start - _BESIDE_THE_CHANGE, one.end + _BESIDE_THE_CHANGE, one.line.thickness)
            for one in stretches
        )
        is_along = may_cross or any(one.line.axis.is_parallel_to(slot.axis) for one in stretches)
        return is_along and _is_in_its_storey(result, slot) and any(band.intersects(slot.plan) for band in marked)
    return not walls or (not set(result.elements).isdisjoint(walls) and _is_in_its_storey(result, slot))
