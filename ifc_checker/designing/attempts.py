"""One scheme, fitted out and judged. Each part is worked out only when it is asked for."""

from collections.abc import Mapping
from functools import cached_property, lru_cache, partial

from ifc_checker.base.units import Count
from ifc_checker.checking.applying import Applied
from ifc_checker.designing.bars import Bars, Picks
from ifc_checker.designing.brief import Brief
from ifc_checker.designing.changes import Change, OpeningChange
from ifc_checker.designing.fitting.storeys import StoreyFitter
from ifc_checker.designing.judging import Judge, PackView, Stressed, score_of
from ifc_checker.designing.scheme import Scheme, Stronger
from ifc_checker.engine.pack import Pack
from ifc_checker.facts.building import BuildingFacts
from ifc_checker.facts.storey import StoreyFacts
from ifc_checker.model.project import Project, System

_REMEMBERED_ATTEMPTS: Count = 8
"""Many choices change nothing, and then give an attempt that was just made."""


class Attempt:
    def __init__(self, changes: tuple[Change, ...], project: Project, workshop: "Workshop") -> None:
        self.changes, self._project, self._workshop, self._judge = changes, project, workshop, workshop.judge

    @cached_property
    def views(self) -> list[PackView]:
        project = self._project
        for key, value in self._workshop.answers.items():
            project = project.with_value(f"analysis.{key}", value)
        return self._judge.views(self.changes, project, self._workshop.with_doubts)

    @cached_property
    def bars(self) -> Bars:
        return Bars(self.views, self._workshop.brief)

    @cached_property
    def misses(self) -> list[Applied]:
        return self._judge.misses(self.views, self.bars.table(self.bars.first))

    @cached_property
    def _buildings(self) -> list[tuple[Pack, BuildingFacts]]:
        return self._judge.buildings(self.views, self.bars.table(self.bars.first))

    @cached_property
    def picks(self) -> Picks:
        return self.bars.raised(partial(self._judge.stressed, self._buildings, quickly=True))

    @cached_property
    def stressed(self) -> Stressed:
        return self._judge.stressed(self._buildings, self.bars.table(self.picks))

    @property
    def score(self) -> float:
        """How far it is from a pass, which has 0."""
        return round(score_of(self.misses) + self.stressed.score, 6)

    def is_no_worse_than(self, other: "Attempt", minds_overload: bool) -> bool:
        if minds_overload:
            return round(self.stressed.score, 6) <= other.score and self.score <= other.score
        can_be_calculated = bool(self.stressed.overloaded) or self.stressed.score <= other.stressed.score
        return round(score_of(self.misses) - score_of(other.misses), 6) <= 0 and can_be_calculated

    @cached_property
    def trimmed_picks(self) -> Picks:
        stressed = partial(self._judge.stressed, self._buildings)
        return self.bars.trimmed(self.picks, lambda table: stressed(table).score <= self.stressed.score)

    @property
    def projects(self) -> list[Project]:
        """The user's project with the system, strengths and bars: first the lightest, then the untrimmed."""
        tables = [
            self.bars.table(self.trimmed_picks),
            *([self.bars.table(self.picks)] * (self.picks != self.trimmed_picks)),
        ]
        given = self._project
        return [given if table == given.reinforcement else given.with_value("reinforcement", table) for table in tables]

    def opening_changes(self) -> list[OpeningChange]:
        return [change for change in self.changes if isinstance(change, OpeningChange)]


class Workshop:
    """Makes attempts. With `answers`, or without doubts, they are judged under one reading only."""

    def __init__(
        self, judge: Judge, brief: Brief, answers: Mapping[str, str] | None = None, with_doubts: bool = True
    ) -> None:
        self.judge, self.brief, self.answers, self.with_doubts = judge, brief, answers or {}, with_doubts
        self._fitters = lru_cache(_REMEMBERED_ATTEMPTS)(self._make_fitters)
        self._attempts = lru_cache(_REMEMBERED_ATTEMPTS)(self._make_attempt)
        self.tried = 0

    def under(self, answers: Mapping[str, str], with_doubts: bool) -> "Workshop":
        other = Workshop(self.judge, self.brief, answers, with_doubts)
        other._fitters = self._fitters
        return other

    def attempt(self, scheme: Scheme) -> Attempt:
        fitted = (change for fitter in self._fitters(scheme.walls, scheme.system) for change in fitter.changes(scheme))
        strongest = tuple(Stronger(*one) for one in sorted(scheme.strengths.items()))
        return self._attempts((*scheme.walls, *fitted), Scheme(scheme.system, strongest))

    def _make_fitters(self, walls: tuple[Change, ...], system: System) -> list[StoreyFitter]:
        view = self.judge.first_view(walls, Scheme(system).applied_to(self.brief.project))
        storeys = (one for one in view.facts.parts(StoreyFacts) if one.building_facts.read("masonry_length"))
        return [StoreyFitter(storey, self.judge.sorted(walls).model, self.brief) for storey in storeys]

    def _make_attempt(self, changes: tuple[Change, ...], of_the_project: Scheme) -> Attempt:
        self.tried += 1
        return Attempt(changes, of_the_project.applied_to(self.brief.project), self)
