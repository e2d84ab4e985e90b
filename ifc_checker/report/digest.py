"""The counts and groups that every format shows, worked out in one place so that all formats agree."""

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple, TypeVar, get_args

from ifc_checker.engine.evaluate import Verdict
from ifc_checker.report.content import ReportContent
from ifc_checker.report.findings import Result, WallRow

T = TypeVar("T")
K = TypeVar("K", bound=Hashable)

_GRADINGS = ("performance-level", "storey-risk", "first-stage-score")
WORST_FIRST: tuple[Verdict, ...] = ("fail", "undetermined", "waived", "pass", "manual", "not-applicable")


class Totals(NamedTuple):
    binding: dict[Verdict, int]
    """The results of severity "error", which decide the verdict."""
    advice: dict[Verdict, int]


class Cause(NamedTuple):
    """One missing input, and the results that wait for it."""

    id: str
    text: str
    results: list[Result]

    @property
    def to_supply(self) -> list[str]:
        """What the results ask for, where the cause does not say it already."""
        return list(dict.fromkeys(one.remedy for one in self.results if one.remedy and one.remedy not in self.text))

    @property
    def titles(self) -> list[str]:
        return list(dict.fromkeys(result.title for result in self.results))

    @property
    def is_binding(self) -> bool:
        return any(result.severity == "error" for result in self.results)


class Provision(NamedTuple):
    """One rule id across the packs of a run."""

    rule: str
    title: str
    by_pack: list[list[Result]]
    """In the order of the report's packs; empty where a pack has no such result."""


def grouped(things: Iterable[T], key: Callable[[T], K]) -> dict[K, list[T]]:
    groups: dict[K, list[T]] = {}
    for thing in things:
        groups.setdefault(key(thing), []).append(thing)
    return groups


def kind_of(result: Result) -> str:
    """Its verdict, except that advice which is not met is no failure."""
    return "advice" if result.verdict == "fail" and result.severity == "advice" else result.verdict


def count_like(result: Result, results: Iterable[Result]) -> int:
    return sum(kind_of(other) == kind_of(result) for other in results)


def totals(results: Iterable[Result]) -> Totals:
    counts = Counter((result.severity, result.verdict) for result in results)
    verdicts: tuple[Verdict, ...] = get_args(Verdict)
    return Totals({one: counts["error", one] for one in verdicts}, {one: counts["advice", one] for one in verdicts})


def having(results: Iterable[Result], verdict: Verdict, severity: str | None = None) -> list[Result]:
    return [result for result in results if result.verdict == verdict and severity in (None, result.severity)]


def causes(results: Iterable[Result]) -> list[Cause]:
    """The cause that holds up the most results comes first."""
    groups = grouped(having(results, "undetermined"), lambda result: result.cause_id or result.id)
    found = [Cause(key, group[0].cause or group[0].message, group) for key, group in groups.items()]
    return sorted(found, key=lambda cause: (not cause.is_binding, -len(cause.results)))


def checklist(results: Iterable[Result]) -> list[list[Result]]:
    """The manual results, in one group for each thing to check."""
    return list(grouped(having(results, "manual"), lambda one: (one.pack, one.rule, one.clause, one.title)).values())


def demand(result: Result) -> float:
    """The share of its limit that a result uses: above 1 where the limit is missed."""
    if result.measured is None or result.limit is None:
        return 0.0
    used, allowed = (result.limit, result.measured) if result.relation == "min" else (result.measured, result.limit)
    if allowed > 0:
        return used / allowed
    return math.inf if used > allowed else 0.0


def worst_first(result: Result) -> tuple[int, bool, float]:
    return WORST_FIRST.index(result.verdict), result.severity == "advice", -demand(result)


def governing(results: Sequence[Result]) -> Result:
    return min(results, key=worst_first)


def provisions(report: ReportContent) -> list[Provision]:
    """The rules that a model can show and that apply in at least one pack."""
    checked = (result for result in report.results if result.verdict not in ("manual", "not-applicable"))
    rows = []
    for rule, results in grouped(checked, lambda result: result.rule).items():
        by_pack = grouped(results, lambda result: result.pack)
        rows.append(Provision(rule, governing(results).title, [by_pack.get(pack.id, []) for pack in report.packs]))
    return rows


def by_storey(report: ReportContent, results: Iterable[Result]) -> dict[tuple[str | None, str | None], list[Result]]:
    """By building and storey name: each building as a whole, then its storeys from the lowest."""
    order: list[tuple[str | None, str | None]] = [(None, None)]
    for building in report.buildings:
        order += [(building.name, None), *((building.name, storey.name) for storey in building.storeys)]
    groups = grouped(results, lambda result: (result.building, result.storey))
    return {key: groups[key] for key in (*order, *groups) if key in groups}


def findings(report: ReportContent) -> list[Result]:
    """What misses a limit, in the order in which BCF and HTML number it: failures, then advice, then waivers."""
    groups = (having(report.results, "fail", "error"), having(report.results, "fail", "advice"))
    ordered = []
    for group in (*groups, having(report.results, "waived")):
        for results in by_storey(report, group).values():
            ordered += [result for same in by_rule(results) for result in same]
    return ordered


def by_rule(results: Iterable[Result]) -> list[list[Result]]:
    """The packs' versions of a rule follow one another; in each the worst result comes first."""
    return [
        sorted(same, key=worst_first)
        for of_rule in grouped(results, lambda result: result.rule).values()
        for same in grouped(of_rule, lambda result: (result.pack, result.title, result.clause)).values()
    ]


def gradings(report: ReportContent) -> list[Result]:
    """An existing building's grades, which its owner wants to know even where they pass."""
    graded = (one for one in report.results if one.rule in _GRADINGS and one.verdict in ("pass", "fail", "waived"))
    return [governing(group) for group in grouped(graded, lambda one: (one.pack, one.rule, one.building)).values()]


def not_applicable(report: ReportContent) -> dict[str, list[Result]]:
    return grouped(having(report.results, "not-applicable"), lambda result: result.pack)


def by_title(results: Iterable[Result]) -> list[tuple[str, list[Result]]]:
    """One entry for each rule, across packs and storeys, with its worst result first."""
    groups = (sorted(group, key=worst_first) for group in grouped(results, lambda result: result.rule).values())
    return [(group[0].title, group) for group in groups]


def by_role(report: ReportContent) -> list[tuple[tuple[str, str], list[WallRow]]]:
    groups = grouped(report.walls, lambda wall: (wall.role, wall.reason))
    return sorted(groups.items(), key=lambda entry: (entry[0][0] != "unreadable", entry[0][0], -len(entry[1])))
