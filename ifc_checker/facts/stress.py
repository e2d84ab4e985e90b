"""Runs a building's stress check when one of its numbers is first asked for."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property

from ifc_checker.analysis.allowable import check_zones
from ifc_checker.analysis.figures import LimitStateFigures
from ifc_checker.analysis.limit_state import LimitStateCheck
from ifc_checker.analysis.piers import Pier
from ifc_checker.analysis.readings import answered, open_questions
from ifc_checker.analysis.results import Finding, PierCheck, StressCheck
from ifc_checker.analysis.task import Task
from ifc_checker.analysis.trace import Value
from ifc_checker.base.text import Text, in_turn
from ifc_checker.base.values import Reading, Sourced, UndeterminedError, Unknown
from ifc_checker.facts import loading

Loading = loading.Loading  # Its place in release 1.0.

ZONES: tuple[int, ...] = (1, 2, 3, 4)
"""The seismic zones of the 1998 and 2007 codes, from the most hazardous to the least."""
NO_ZONE = Text(
    "The seismic zone is not given. Set site.zone to 1, 2, 3 or 4.",
    "Deprem bölgesi verilmemiş. site.zone değerini 1, 2, 3 veya 4 olarak girin.",
)
OTHER_PROCEDURE = Text(
    "The pack's stress check does not yield '{name}'.", "Paketin gerilme hesabı '{name}' değerini vermiyor."
)


def run(task: Task) -> list[StressCheck]:
    """Make one check or, where the code needs a zone and none is given, one for each zone."""
    if isinstance(task.figures, LimitStateFigures):
        return [LimitStateCheck(task, task.figures).result()]
    zone = task.project.site.zone
    return check_zones(task, task.figures, (zone,) if zone else ZONES)


class LazyStressCheck:
    """The stress check of one building. It is run at most once, and not at all unless something is asked of it.

    Where an input is missing, `task` and `checks` raise an UndeterminedError that names it.
    """

    def __init__(self, make_task: Callable[[], Task]) -> None:
        self._make_task = make_task

    @cached_property
    def task(self) -> Task:
        return self._make_task()

    @cached_property
    def readings(self) -> list[tuple[dict[str, str], LimitStateCheck]]:
        """The building solved under each way to answer the open questions. Only a check of limit states has any."""
        figures = self.task.figures
        if not isinstance(figures, LimitStateFigures):
            return []
        return [(answers, LimitStateCheck(task, figures)) for answers, task in answered(self.task)]

    @cached_property
    def _checks_or_cause(self) -> list[StressCheck] | Text:
        try:
            return [solved.result() for _, solved in self.readings] or run(self.task)
        except UndeterminedError as error:
            return error.cause

    @property
    def can_be_made(self) -> bool:
        """Whether it has every input that it needs to run to its end."""
        return not isinstance(self._checks_or_cause, Text)

    @property
    def checks(self) -> list[StressCheck]:
        """One check, or one for each zone or reading that was tried."""
        if isinstance(self._checks_or_cause, Text):
            raise UndeterminedError(self._checks_or_cause)
        return self._checks_or_cause

    @property
    def unknown_resistance(self) -> Text | None:
        """Why it is not known what some masonry pier resists, if that is so."""
        if self.readings:
            return self.readings[0][1].unknown_resistance
        findings = (one for storey in self.checks[0].storeys for pier in storey.piers for one in pier.findings.values())
        return next((finding for finding in findings if isinstance(finding, Text)), None)

    def reading_of(self, findings: Sequence[Finding | Sourced]) -> Reading:
        """Make a fact of one finding from each of the `checks`. Where they disagree, its options are theirs."""
        if cause := next((finding for finding in findings if isinstance(finding, Text)), None):
            return Unknown(cause)
        values = [one.sourced if isinstance(one, Value) else one for one in findings if not isinstance(one, Text)]
        if len({sourced.value for sourced in values}) == 1:
            return values[0]
        if self.readings:
            return Unknown(self._open_questions, options=tuple(values), choice="reading")
        return Unknown(NO_ZONE, options=tuple(values), choice="zone")

    @cached_property
    def _open_questions(self) -> Text:
        return in_turn(question.cause for question in open_questions(self.task))

    def checks_of(self, pier: Pier) -> list[PierCheck]:
        """The pier's part in each of the `checks`."""
        return self._by_pier[pier]

    @cached_property
    def _by_pier(self) -> dict[Pier, list[PierCheck]]:
        by_pier: dict[Pier, list[PierCheck]] = {}
        for check in self.checks:
            for storey in check.storeys:
                for pier_check in storey.piers:
                    by_pier.setdefault(pier_check.pier, []).append(pier_check)
        return by_pier

    def by_piers_method(self) -> StressCheck | None:
        """Repeat a check by the shell method with the piers method, for comparison. Other methods give None."""
        return run(replace(self.task, method="piers"))[0] if self.task.method == "shell" else None
