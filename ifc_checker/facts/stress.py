"""Runs a building's stress check when a rule first asks for one of its numbers."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property

from ifc_checker.analysis.allowable import check_zones
from ifc_checker.analysis.figures import LimitStateFigures
from ifc_checker.analysis.floors import Cover, covers_of
from ifc_checker.analysis.limit_state import LimitStateCheck
from ifc_checker.analysis.piers import Pier, piers_of
from ifc_checker.analysis.results import Finding, PierCheck, StressCheck
from ifc_checker.analysis.takedown import Takedown, take_down
from ifc_checker.analysis.task import Task
from ifc_checker.base.text import Text
from ifc_checker.base.values import Reading, UndeterminedError, Unknown
from ifc_checker.model.elements import Element
from ifc_checker.model.project import Project
from ifc_checker.plan.result import Building, Piece, Plan, Storey

ZONES = (1, 2, 3, 4)
NO_ZONE = Text(
    "The seismic zone is not given. Set site.zone to 1, 2, 3 or 4.",
    "Deprem bölgesi verilmemiş. site.zone değerini 1, 2, 3 veya 4 olarak girin.",
)
_UNREADABLE = Text(
    "'{name}' ({id}) cannot be measured. Mend it in the model and export again; a wall that does not matter can be "
    "listed in walls.exclude.",
    "'{name}' ({id}) ölçülemiyor. Modelde düzeltip yeniden dışa aktarın; önemsiz bir duvar walls.exclude listesine "
    "yazılabilir.",
)
_NO_THICKNESS = Text(
    "The structural thickness of wall '{name}' cannot be told from its shape. Model it as a solid with layers.",
    "'{name}' duvarının taşıyıcı kalınlığı biçiminden anlaşılamıyor. Katmanlı bir katı olarak modelleyin.",
)
LOST = Text(
    "The file names building elements that it does not hold. Export it again.",
    "Dosya, içinde bulunmayan yapı elemanlarına başvuruyor. Yeniden dışa aktarın.",
)


def unreadable(element: Element) -> Text:
    return _UNREADABLE(name=element.name[:60], id=element.global_id)


def unknown_thickness(run: Piece) -> Text:
    return _NO_THICKNESS(name=run.wall.name[:60])


class Loading:
    """A building's piers and gravity loads, which are the same under every pack."""

    def __init__(self, building: Building, plan: Plan, project: Project) -> None:
        self.building, self._plan, self._project = building, plan, project

    @cached_property
    def piers(self) -> list[list[Pier]]:
        return [piers_of(self.building, level) for level in range(len(self.building.storeys))]

    @cached_property
    def covers(self) -> list[Cover]:
        return covers_of(self.building, self._project)

    def missing_wall(self, storey: Storey) -> Text | None:
        """Why the storey may have a wall that the plan lacks."""
        walls = self.building.unreadable_walls
        if found := walls.get(storey) or walls.get(None):
            return unreadable(found[0])
        return LOST if self._plan.lost_elements else None

    @cached_property
    def _outcome(self) -> Takedown | Text:
        causes = [*map(self.missing_wall, self.building.storeys), *map(unreadable, self._plan.unreadable_members)]
        runs = (pier.part.piece.run for piers in self.piers for pier in piers)
        causes += [unknown_thickness(one) for one in runs if not one.thickness_known]
        try:
            return next(filter(None, causes), None) or take_down(
                self.building, self.piers, self.covers, self._project, self._plan.catalogue
            )
        except UndeterminedError as error:
            return error.cause

    @property
    def takedown(self) -> Takedown:
        if isinstance(self._outcome, Text):
            raise UndeterminedError(self._outcome)
        return self._outcome


def run(task: Task) -> list[StressCheck]:
    """One check; or, where the code needs a zone and none is given, one for each."""
    if isinstance(task.figures, LimitStateFigures):
        return [LimitStateCheck(task, task.figures).result()]
    zone = task.project.site.zone
    return check_zones(task, task.figures, (zone,) if zone else ZONES)


class Stress:
    def __init__(self, make_task: Callable[[], Task]) -> None:
        self._make_task = make_task
        self.task: Task | None = None
        """Set once the check has run to its end."""

    @cached_property
    def _outcome(self) -> list[StressCheck] | Text:
        try:
            checks = run(task := self._make_task())
        except UndeterminedError as error:
            return error.cause
        self.task = task
        return checks

    @property
    def checks(self) -> list[StressCheck]:
        if isinstance(self._outcome, Text):
            raise UndeterminedError(self._outcome)
        return self._outcome

    def checks_of(self, pier: Pier) -> list[PierCheck]:
        return self._by_pier[pier]

    @cached_property
    def _by_pier(self) -> dict[Pier, list[PierCheck]]:
        found: dict[Pier, list[PierCheck]] = {}
        for one in (one for check in self.checks for storey in check.storeys for one in storey.piers):
            found.setdefault(one.pier, []).append(one)
        return found

    def by_piers_method(self) -> StressCheck | None:
        """For comparison with the shell method."""
        return run(replace(self.task, method="piers"))[0] if self.task and self.task.method == "shell" else None


def reading_of(findings: Sequence[Finding]) -> Reading:
    """From one finding for each check that was run."""
    values = [finding.sourced for finding in findings if not isinstance(finding, Text)]
    if cause := next((finding for finding in findings if isinstance(finding, Text)), None):
        return Unknown(cause)
    return values[0] if len({one.value for one in values}) == 1 else Unknown(NO_ZONE, tuple(values), "zone")
