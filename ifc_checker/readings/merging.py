"""Joins one pack's results under several readings: a pass if all pass, a failure if all fail, else undetermined."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ifc_checker.base.text import Language, Text, digest_of
from ifc_checker.plan.result import Building
from ifc_checker.readings.doubt import Doubt
from ifc_checker.report.findings import Result
from ifc_checker.report.report import overall
from ifc_checker.report.wording import comparison

_OTHERWISE = Text("Under the other reading: {outcome}.", "Diğer yoruma göre: {outcome}.")
_ONLY_OTHERWISE = Text("That is so under one reading only.", "Bu yalnızca bir yoruma göre böyledir.")
_STATES = {"pass": Text("met", "sağlandı"), "fail": Text("not met", "sağlanmadı")}


class Tried(NamedTuple):
    """The results that a doubt's other reading gives."""

    doubt: Doubt
    results: Sequence[Result]


def merged(
    first: Sequence[Result], tried: Sequence[Tried], buildings: Sequence[Building], language: Language
) -> list[Result]:
    """`first` are the results of the first reading, whose `buildings` the report draws."""
    originals = {result.id: result for result in first}
    results = dict(originals)
    for doubt, others in tried:
        by_id, other_fails = {other.id: other for other in others}, overall(others) == "fail"
        differing = [one for one in first if _differs(one, by_id.get(one.id), doubt, other_fails)]
        for result in differing:
            if results[result.id] is result:
                results[result.id] = _in_doubt(result, doubt, _otherwise(by_id.get(result.id), language), language)
        # What only the other reading finds is listed unless this doubt, or another, holds up the verdict already.
        if not differing and all(originals.get(result.id) is result for result in results.values()):
            for other in _found_only_in(others, first):
                results[other.id] = _only_otherwise(other, doubt, buildings, language)
    always_fails = overall(first) == "fail" and all(overall(others) == "fail" for _, others in tried)
    if always_fails and overall(results.values()) != "fail":
        # It fails under every reading, though in different ways.
        results |= {result.id: result for result in first if result.verdict == "fail"}
    return list(results.values())


def with_waivers(
    merged_results: Sequence[Result],
    tried: Sequence[Tried],
    waive: Callable[[Result], Result],
    buildings: Sequence[Building],
    language: Language,
) -> list[Result]:
    """Applies the waivers. A pass that rests on them must hold under every other reading too."""
    results = {result.id: waive(result) for result in merged_results}
    if overall(merged_results) == "pass" or overall(results.values()) != "pass":
        return list(results.values())
    # Whoever waives an undetermined result has answered for it under any reading.
    answered = {result.id for result in merged_results if result.verdict == "undetermined"}
    for doubt, others in tried:
        binding = (other for other in others if other.severity == "error" and other.id not in answered)
        if other := next((one for one in binding if waive(one).verdict in ("fail", "undetermined")), None):
            if own := results.get(other.id):
                results[own.id] = _in_doubt(replace(own, waiver=None), doubt, _otherwise(other, language), language)
            else:
                results[other.id] = _only_otherwise(other, doubt, buildings, language)
            break
    return list(results.values())


def _differs(result: Result, other: Result | None, doubt: Doubt, other_fails: bool) -> bool:
    verdict = other.verdict if other else None
    if result.severity != "error":
        return False
    if result.verdict == "fail":
        return verdict == "pass" or (verdict != "fail" and not other_fails)
    if result.verdict == "pass" and doubt.is_unusual_value:
        return other is None or (verdict, other.measured, other.limit) != ("pass", result.measured, result.limit)
    return result.verdict == "pass" and verdict == "fail"


def _found_only_in(others: Sequence[Result], first: Sequence[Result]) -> Iterator[Result]:
    """One failure of each rule that has none in the first reading; failing those, one result that is newly open."""
    failed = {result.rule for result in first if result.verdict == "fail"}
    binding = [other for other in others if other.severity == "error"]
    open_ids = {result.id for result in first if result.verdict == "undetermined"}
    open_rules = {result.rule for result in first if result.verdict == "undetermined"}
    failures = {
        one.rule: one for one in reversed(binding) if one.verdict == "fail" and one.rule not in failed | open_rules
    }
    yield from reversed(failures.values())
    if not failures and overall(first) == "pass":
        yield from [one for one in binding if one.verdict == "undetermined" and one.id not in open_ids][:1]


def _otherwise(other: Result | None, language: Language) -> str:
    if other is None or other.verdict not in _STATES:
        return ""
    figures = comparison(other.measured, other.relation, other.limit, other.unit, language)
    return _OTHERWISE(outcome=figures or _STATES[other.verdict]).say(language)


def _in_doubt(result: Result, doubt: Doubt, remark: str, language: Language) -> Result:
    cause = doubt.cause.say(language)
    message = " ".join(filter(None, (result.message, "" if doubt.is_unusual_value else remark, cause)))
    cause_id = digest_of(doubt.cause.en)
    return replace(
        result, verdict="undetermined", message=message, remedy=cause, edit=None, cause=cause, cause_id=cause_id
    )


def _only_otherwise(result: Result, doubt: Doubt, buildings: Sequence[Building], language: Language) -> Result:
    moved = placed_in(buildings, replace(result, place=result.place._replace(stretches=())))
    return _in_doubt(moved, doubt, _ONLY_OTHERWISE.say(language), language)


def placed_in(buildings: Sequence[Building], result: Result) -> Result:
    """A result of another plan of the model, moved to the building and storey of the same names among these."""
    if result.place.building is None or result.place.building in buildings:
        return result
    building = next((one for one in buildings if one.name == result.building), None)
    storey = next((one for one in building.storeys if one.name == result.storey), None) if building else None
    return replace(result, place=result.place._replace(building=building, storey=storey))
