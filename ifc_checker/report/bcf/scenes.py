"""The camera, selection and snapshot of an issue. One view serves camera and snapshot, so they match."""

from functools import cache
from typing import NamedTuple

from ifc_checker.plan.result import Building, Storey
from ifc_checker.report import digest
from ifc_checker.report.bcf import snapshot
from ifc_checker.report.bcf.issues import Issue
from ifc_checker.report.bcf.snapshot import Caption, View
from ifc_checker.report.bcf.viewpoint import Camera, Component, Vector
from ifc_checker.report.content import ReportContent
from ifc_checker.report.drawing.marks import ground_floor, mark_of, storey_of
from ifc_checker.report.drawing.plans import PlanDrawing
from ifc_checker.report.findings import Result
from ifc_checker.report.wording import Wording

_MOST_SELECTED = 1000
_CUT_HEIGHTS = (1.5, 1.2, 1.8, 0.9, 2.0)
_COLOURS = {"fail": snapshot.RED, "undetermined": snapshot.AMBER, "summary": snapshot.RED}
_VERDICT_COLOURS = {**_COLOURS, "pass": snapshot.GREEN}


class Scene(NamedTuple):
    camera: Camera
    selection: list[Component]
    lines: list[tuple[Vector, Vector]]
    picture: bytes


class Scenes:
    def __init__(self, report: ReportContent) -> None:
        self.report, self.words = report, Wording(report)
        self.tags = {wall.global_id: wall.tag for wall in report.walls}
        self.plan_of, self.sketch_of = cache(PlanDrawing), cache(snapshot.Sketch)
        self.home = next(((building, ground_floor(building)) for building in report.buildings), None)

    def overview(self) -> Camera:
        plan = self.home and self.plan_of(*self.home)
        return self._camera(plan, self._view(plan, []), [])

    def scene(self, issue: Issue) -> Scene:
        by_storey = digest.grouped(issue.results, storey_of)
        where: tuple[Building, Storey] | None
        where = max(filter(None, by_storey), key=lambda key: len(by_storey[key]), default=self.home)
        plan, shown = where and self.plan_of(*where), by_storey.get(where, [])
        if issue.kind == "manual":
            shown = []
        distinct = {(result.place.stretches, result.subject): result for result in shown}.values()
        marks = [mark_of(result, plan) for result in distinct] if plan else []
        view = snapshot.view_of(plan, marks) if plan else self._view(None, list(issue.results))
        camera = self._camera(plan, view, shown)
        lines = [
            (self._world(plan, bar.start, camera), self._world(plan, bar.end, camera))
            for mark in marks[:1]
            for bar in mark.bars
            if plan and mark.is_measure and len(marks) == 1
        ]
        walls = list(dict.fromkeys(wall for result in issue.results for wall in result.elements))[:_MOST_SELECTED]
        selection = [Component(wall, self.report.source.exporter, self.tags.get(wall, "")) for wall in walls]
        picture = snapshot.snapshot(self.sketch_of(plan) if plan else None, view, marks, self._caption(issue, plan))
        return Scene(camera, selection, lines, picture)

    def _caption(self, issue: Issue, plan: PlanDrawing | None) -> Caption:
        words, colour = self.words, _COLOURS.get(issue.kind, snapshot.BLUE)
        if issue.kind in ("fail", "advice", "waived"):
            result = issue.results[0]
            legend = words("dashed: the opening after the remedy", "kesikli: çözümden sonraki boşluk")
            return Caption(result.title, words.place(result), words.inequality(result), colour, legend)
        place = words.storey(plan.building.name, plan.storey.name) if plan else self.report.source.file
        if issue.kind == "summary":
            verdict = self.report.verdict
            return Caption(f"{words.overall(verdict)}: {place}", words.totals(), "", _VERDICT_COLOURS[verdict])
        return Caption(issue.title, place, "", colour)

    @staticmethod
    def _view(plan: PlanDrawing | None, results: list[Result]) -> View:
        return snapshot.view_of(plan, []) if plan else View(results[0].location[:2] if results else (0.0, 0.0), 30.0)

    @staticmethod
    def _world(plan: PlanDrawing, point: tuple[float, float], camera: Camera) -> Vector:
        return (*plan.frame.point(*point), camera.target[2])

    @staticmethod
    def _camera(plan: PlanDrawing | None, view: View, shown: list[Result]) -> Camera:
        if plan is None:
            return Camera((*view.centre, shown[0].location[2] + 30.0 if shown else 30.0), (0.0, 1.0, 0.0), view.size)
        frame = plan.frame
        target = (*frame.point(*view.centre), _cut_height(plan.storey, shown))
        return Camera(target, (-frame.uy, frame.ux, 0.0), view.size)


def _cut_height(storey: Storey, shown: list[Result]) -> float:
    """Through as many of the walls' openings as can be; higher for what stands on the storey."""
    if len(shown) == 1 and shown[0].subject and shown[0].location[2] > storey.top:
        return shown[0].location[2]
    lines = {stretch.line for result in shown for stretch in result.place.stretches} or set(storey.lines)
    floor = max((line.floor for line in lines), default=storey.elevation) if len(shown) == 1 else storey.elevation
    heights = [floor + one for one in _CUT_HEIGHTS if one < storey.height] or [floor + storey.height / 2]
    openings = [opening for line in lines for opening in line.openings]
    return max(heights, key=lambda height: sum(one.sill < height < one.head for one in openings))
