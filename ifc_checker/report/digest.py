"""The counts and groups that every format shows, worked out in one place so that all formats agree."""

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple, TypeVar, get_args

from ifc_checker.engine.evaluate import Verdict
from ifc_checker.report.content import ReportContent
from ifc_checker.report.findings import LedgerRow, Result, WallRow

T = TypeVar("T")
K = TypeVar("K", bound=Hashable)

_GRADINGS = ("performance-level", "storey-risk", "first-stage-score")
"""These rules grade an existing building."""
WORST_FIRST: tuple[Verdict, ...] = ("fail", "undetermined", "waived", "pass", "manual", "not-applicable")


class Totals(NamedTuple):
    binding: dict[Verdict, int]
    """It counts the results of severity "error", which decide the verdict."""
    advice: dict[Verdict, int]


class Cause(NamedTuple):
    """One missing input, and the results that wait for it."""

    id: str
    text: str
    results: list[Result]

    @property
    def to_supply(self) -> list[str]:
        """What the results ask for, where the cause does not say it already."""
        remedies = (result.remedy for result in self.results)
        return list(dict.fromkeys(remedy for remedy in remedies if remedy and remedy not in self.text))

    @property
    def titles(self) -> list[str]:
        return list(dict.fromkeys(result.title for result in self.results))

    @property
    def is_binding(self) -> bool:
        """Whether it holds up the verdict, and not only advice."""
        return any(result.severity == "error" for result in self.results)


class RuleAcrossPacks(NamedTuple):
    """The results of one rule id in each pack of a run."""

    rule: str
    title: str
    by_pack: list[list[Result]]
    """There is a list for each of the report's packs, in their order. It is empty where a pack has no such result."""

    @property
    def results(self) -> list[Result]:
        return [result for results in self.by_pack for result in results]


class RoleGroup(NamedTuple):
    """The walls that have the same role for the same reason."""

    role: str
    reason: str
    walls: list[WallRow]


def grouped(things: Iterable[T], key: Callable[[T], K]) -> dict[K, list[T]]:
    """The things by their key. Both the groups and the things in each keep their order."""
    groups: dict[K, list[T]] = {}
    for thing in things:
        groups.setdefault(key(thing), []).append(thing)
    return groups


def kind_of(result: Result) -> str:
    """What a result is shown as: its verdict, except that advice which is not met is "advice" and no failure."""
    return "advice" if result.verdict == "fail" and result.severity == "advice" else result.verdict


def count_like(result: Result, results: Iterable[Result]) -> int:
    """How many of the results are of the same kind as the given one."""
    return sum(kind_of(other) == kind_of(result) for other in results)


def totals(results: Iterable[Result]) -> Totals:
    counts = Counter((result.severity, result.verdict) for result in results)
    verdicts: tuple[Verdict, ...] = get_args(Verdict)
    return Totals(
        binding={verdict: counts["error", verdict] for verdict in verdicts},
        advice={verdict: counts["advice", verdict] for verdict in verdicts},
    )


def having(results: Iterable[Result], verdict: Verdict, severity: str | None = None) -> list[Result]:
    """The results with a verdict, and with a severity if one is given."""
    return [result for result in results if result.verdict == verdict and severity in (None, result.severity)]


def holding_up(results: Iterable[Result]) -> list[Result]:
    """The results that stand in the way of a pass."""
    return [one for one in results if one.severity == "error" and one.verdict in ("fail", "undetermined")]


def causes(results: Iterable[Result]) -> list[Cause]:
    """Why results are undetermined. Causes that hold up the verdict come first, then those with most results."""
    groups = grouped(having(results, "undetermined"), lambda result: result.cause_id or result.id)
    unsorted = [
        Cause(id=cause_id, text=first.cause or first.message, results=[first, *others])
        for cause_id, (first, *others) in groups.items()
    ]
    return sorted(unsorted, key=lambda cause: (not cause.is_binding, -len(cause.results)))


def checklist(results: Iterable[Result]) -> list[list[Result]]:
    """The manual results, in one group for each thing to check."""
    manual = having(results, "manual")
    return list(grouped(manual, lambda result: (result.pack, result.rule, result.clause, result.title)).values())


def demand(result: Result) -> float:
    """The share of its limit that a result uses: above 1 where the limit is missed."""
    if result.measured is None or result.limit is None:
        return 0.0
    used, allowed = (result.limit, result.measured) if result.relation == "min" else (result.measured, result.limit)
    if allowed > 0:
        return used / allowed
    return math.inf if used > allowed else 0.0


def worst_first(result: Result) -> tuple[int, bool, float]:
    """The key that sorts results by verdict, then advice last, then by how much of its limit each uses."""
    return WORST_FIRST.index(result.verdict), result.severity == "advice", -demand(result)


def governing(results: Sequence[Result]) -> Result:
    return min(results, key=worst_first)


def rules_across_packs(report: ReportContent) -> list[RuleAcrossPacks]:
    """The rules that a model can show and that apply in at least one pack."""
    checked = (result for result in report.results if result.verdict not in ("manual", "not-applicable"))
    rows = []
    for rule, results in grouped(checked, lambda result: result.rule).items():
        by_pack = grouped(results, lambda result: result.pack)
        columns = [by_pack.get(pack.id, []) for pack in report.packs]
        rows.append(RuleAcrossPacks(rule=rule, title=governing(results).title, by_pack=columns))
    return rows


def by_storey(report: ReportContent, results: Iterable[Result]) -> dict[tuple[str | None, str | None], list[Result]]:
    """The results by the names of their building and storey: each building as a whole, then its storeys upwards."""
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
    """The results in a group for each pack's version of a rule, worst first. A rule's versions follow one another."""
    return [
        sorted(same, key=worst_first)
        for of_rule in grouped(results, lambda result: result.rule).values()
        for same in grouped(of_rule, lambda result: (result.pack, result.title, result.clause)).values()
    ]


def gradings(report: ReportContent) -> list[Result]:
    """An existing building's grades, which its owner wants to know even where they pass."""
    decided = (result for result in report.results if result.verdict in ("pass", "fail", "waived"))
    graded = (result for result in decided if result.rule in _GRADINGS)
    groups = grouped(graded, lambda result: (result.pack, result.rule, result.building))
    return [governing(group) for group in groups.values()]


def not_applicable(report: ReportContent) -> dict[str, list[Result]]:
    """The results of the rules that do not apply, by the id of their pack."""
    return grouped(having(report.results, "not-applicable"), lambda result: result.pack)


def by_title(results: Iterable[Result]) -> list[tuple[str, list[Result]]]:
    """A title and the results for each rule, across packs and storeys. The worst comes first, and gives the title."""
    groups = (sorted(group, key=worst_first) for group in grouped(results, lambda result: result.rule).values())
    return [(worst.title, [worst, *others]) for worst, *others in groups]


def by_role(report: ReportContent) -> list[RoleGroup]:
    """The walls in groups: the unreadable ones first, then by role, and within a role the largest group first."""
    alike = grouped(report.walls, lambda wall: (wall.role, wall.reason))
    groups = [RoleGroup(role=role, reason=reason, walls=walls) for (role, reason), walls in alike.items()]
    return sorted(groups, key=lambda group: (group.role != "unreadable", group.role, -len(group.walls)))


def by_use(report: ReportContent) -> list[list[LedgerRow]]:
    """The ledger in a group for each use and reason: the unexplained first, and then the largest of each use."""
    groups = grouped(report.ledger, lambda row: (row.use, row.reason)).values()
    return sorted(groups, key=lambda rows: (rows[0].use != "unexplained", rows[0].use, -len(rows)))
