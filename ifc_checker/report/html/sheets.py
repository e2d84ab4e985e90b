"""A sheet for each storey: its plan, its walls' elevations and its results."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from markupsafe import Markup

from ifc_checker.plan.result import Building, Line, Storey, Stretch
from ifc_checker.report import digest
from ifc_checker.report.content import ReportContent
from ifc_checker.report.drawing.marks import mark_of, storey_of
from ifc_checker.report.drawing.plans import PlanDrawing
from ifc_checker.report.findings import Result, StoreyRow
from ifc_checker.report.html.elevation_svg import elevation_svg
from ifc_checker.report.html.plan_svg import Flag, PlanSvg
from ifc_checker.report.html.steps import Steps
from ifc_checker.report.wording import Wording

KINDS = ("fail", "advice", "waived", "undetermined", "pass")


class Row(NamedTuple):
    id: str
    result: Result
    number: int | None
    """That of its BCF topic too."""
    plan: str
    outline: str
    wall: str
    steps: str


class Group(NamedTuple):
    """The results of one rule that have one verdict."""

    kind: str
    rows: list[Row]


class Elevation(NamedTuple):
    id: str
    name: str
    line: Line
    svg: Markup
    has_findings: bool


class Sheet(NamedTuple):
    id: str
    name: str
    storey: Storey | None
    plan: Markup | None
    has_loads: bool
    has_shared_spots: bool
    elevations: list[Elevation]
    groups: list[Group]

    @property
    def passes(self) -> int:
        return sum(len(group.rows) for group in self.groups if group.kind == "pass")


class Sheets:
    def __init__(self, report: ReportContent, words: Wording, steps: Steps) -> None:
        self._report, self._words, self._steps = report, words, steps
        self._numbers = {result.id: number for number, result in enumerate(digest.findings(report), 1)}
        storeys = [(building, storey) for building in report.buildings for storey in building.storeys]
        self._plans = {storey: PlanSvg(PlanDrawing(building, storey), words) for building, storey in storeys}
        self._ids = {storey: f"storey-{number}" for number, storey in enumerate(self._plans, 1)}
        self._walls = {line: f"{self._ids[one]}-wall-{line.number}" for one in self._plans for line in one.lines}
        self._flags: dict[Storey, list[Flag]] = {storey: [] for storey in self._plans}
        self._on_walls: dict[Line, list[tuple[int, str, Stretch]]] = {}
        shown = (result for result in report.results if digest.kind_of(result) in KINDS)
        self.rows = {result.id: self._row(f"result-{n}", result) for n, result in enumerate(shown, 1)}
        self.all = list(self._sheets())

    def _row(self, row_id: str, result: Result) -> Row:
        number, steps = self._numbers.get(result.id), self._steps.numbers(result.trace)
        where = storey_of(result)
        if where is None or (result.place.storey is None and not result.subject):
            return Row(row_id, result, number, "", "", "", steps)
        storey, stretches, kind = where[1], result.place.stretches, digest.kind_of(result)
        plan = self._plans[storey]
        mark = mark_of(result, plan.plan)
        if number:
            self._flags[storey].append(Flag(row_id, number, result, mark))
            for stretch in stretches if result.subject else ():
                self._on_walls.setdefault(stretch.line, []).append((number, kind, stretch))
        wall = self._walls.get(stretches[0].line, "") if stretches and result.subject else ""
        return Row(row_id, result, number, self._ids[storey], plan.outline(mark), wall, steps)

    def _sheets(self) -> Iterator[Sheet]:
        words = self._words
        by_place = digest.grouped(self.rows.values(), lambda row: row.result.place[:2])
        for number, building in enumerate((None, *self._report.buildings)):
            if rows := by_place.get((building, None)):
                name = words.storey(building.name if building else None, None)
                yield Sheet(f"building-{number}", name, None, None, False, False, [], self._groups(rows))
            if building is not None:
                yield from (self._sheet(building, one, by_place.get((building, one), [])) for one in building.storeys)

    def _sheet(self, building: Building, storey: Storey, rows: list[Row]) -> Sheet:
        name, plan = self._words.storey(building.name, storey.name), self._plans[storey]
        loads = _loads(self._report, storey)
        svg = plan.render(name, self._flags[storey], loads, self._walls)
        elevations = list(self._elevations(plan.plan))
        return Sheet(
            self._ids[storey], name, storey, svg, bool(loads), plan.has_shared_spots, elevations, self._groups(rows)
        )

    def _elevations(self, plan: PlanDrawing) -> Iterator[Elevation]:
        at_node: dict[int, list[Line]] = {}
        for line in plan.names:
            for crossing in line.crossings:
                at_node.setdefault(crossing.node, []).append(line)
        for line, name in plan.names.items():
            cross_walls = {
                one.node: ", ".join(plan.names[other] for other in at_node[one.node] if other is not line)
                for one in line.crossings
            }
            flags = self._on_walls.get(line, [])
            yield Elevation(self._walls[line], name, line, elevation_svg(line, name, cross_walls, flags), bool(flags))

    def _groups(self, rows: list[Row]) -> list[Group]:
        by_kind = digest.grouped((row.result for row in rows), digest.kind_of)
        return [
            Group(kind, [self.rows[result.id] for result in results])
            for kind in KINDS
            for results in digest.by_rule(by_kind.get(kind, []))
        ]

    def counts(self) -> Counter[str]:
        return Counter(digest.kind_of(row.result) for row in self.rows.values())


def _loads(report: ReportContent, storey: Storey) -> list[StoreyRow]:
    lines = set(storey.lines)
    rows = (row for calculation in report.analyses for row in calculation.storeys)
    return [row for row in rows if any(one.line in lines for pier in row.piers[:1] for one in pier.stretches)]
