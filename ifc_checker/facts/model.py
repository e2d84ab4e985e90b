"""Facts about the file as a whole, the site and the project."""

from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from typing import NamedTuple, Self, get_args

from ifc_checker.analysis import site
from ifc_checker.analysis.figures import AllowableStressFigures, Figures, LimitStateFigures
from ifc_checker.analysis.resistance import reinforcement
from ifc_checker.base.options import Method
from ifc_checker.base.text import Text
from ifc_checker.base.values import Reading, Sourced, UndeterminedError, Unknown
from ifc_checker.facts.stress import NO_ZONE, ZONES, Loading
from ifc_checker.facts.subject import Subject, number, truth, word
from ifc_checker.model.elements import Element
from ifc_checker.model.project import Project, System, Use, origin_of
from ifc_checker.plan.result import NAMELESS, Building, Place, Plan

_NO_AG_S = Text(
    "The design ground acceleration times the soil factor is not given. Set site.ag_s, in g.",
    "Tasarım yer ivmesi ile zemin katsayısının çarpımı verilmemiş. site.ag_s değerini g cinsinden girin.",
)


class Case(NamedTuple):
    """One model under one pack."""

    plan: Plan
    project: Project
    loadings: Mapping[Building, Loading]
    figures: Figures | None
    site_figures: Callable[[], LimitStateFigures]
    """The pack's own, or else those of TBDY 2018."""
    method: Method
    progress: Callable[[Text], None]


class ModelFacts(Subject):
    """The file, with its site and project."""

    kind = "model"

    def __init__(self, case: Case) -> None:
        super().__init__(None)
        self.case, self.project = case, case.project

    @cached_property
    def place(self) -> Place:
        buildings = self.case.plan.buildings
        at = (*buildings[0].frame.point(0.0), buildings[0].ground_level) if buildings else (0.0, 0.0, 0.0)
        return Place(None, None, NAMELESS, tuple(self.case.plan.roles), at)

    @property
    def is_existing(self) -> bool:
        figures = self.case.figures
        return self.project.building.existing or (
            isinstance(figures, AllowableStressFigures) and figures.always_existing
        )

    def _given(self, key: str) -> Sourced:
        return Sourced(getattr(self.project.building, key), origin_of(self.project.building, key))

    @number("", "The seismic zone of the 1998 and 2007 codes.", ZONES)
    def zone(self) -> Reading:
        zone = self.project.site.zone
        return Sourced(zone, "project") if zone else Unknown(NO_ZONE, ZONES, "zone")

    @number("g", "S_DS, the short-period design acceleration of TBDY 2018.")
    def sds(self) -> Reading:
        return site.short_period(self.project.site, self.case.site_figures()).sourced

    @truth("The project file gives S_DS, or the figures for it.")
    def sds_given(self) -> Reading:
        return Sourced(isinstance(self.read("sds"), Sourced), "project")

    @number("", "The earthquake design class of TBDY 2018, without the suffix a.", ZONES)
    def dts(self) -> Reading:
        figures = self.case.site_figures()
        try:
            return site.design_class(site.short_period(self.project.site, figures), figures).sourced
        except UndeterminedError as error:
            return Unknown(error.cause, ZONES, "dts")

    @number("g", "a_g·S of Eurocode 8.")
    def ag_s(self) -> Reading:
        given = self.project.site.ag_s
        return Sourced(given, "project") if given else Unknown(_NO_AG_S, once=True)

    @word(get_args(Use), "What the building is used for.")
    def use(self) -> Reading:
        return self._given("use")

    @word(get_args(System), "The structural system.")
    def system(self) -> Reading:
        return self._given("system")

    @truth("The building is assessed as it stands, not designed.")
    def existing(self) -> Reading:
        return Sourced(self.is_existing, origin_of(self.project.building, "existing"))

    @word(("limited", "moderate", "comprehensive"), "The knowledge level of an existing building.")
    def knowledge(self) -> Reading:
        return self._given("knowledge")

    @number("mm²", "reinforcement.tie_column_bars")
    def tie_column_bars(self) -> Reading:
        return reinforcement(self.project, "tie_column_bars").sourced

    @number("mm²/m", "reinforcement.horizontal_bars")
    def horizontal_bars(self) -> Reading:
        return reinforcement(self.project, "horizontal_bars").sourced

    @number("mm²/m", "reinforcement.vertical_bars")
    def vertical_bars(self) -> Reading:
        return reinforcement(self.project, "vertical_bars").sourced

    @number("", "How many buildings the file holds.")
    def buildings(self) -> Reading:
        return len(self.case.plan.buildings)

    @number("", "Elements that the file refers to and does not hold.")
    def lost_elements(self) -> Reading:
        return len(self.case.plan.lost_elements)


class UnreadableFacts(Subject):
    """A wall, slab, beam or column whose shape cannot be measured, and that the project file does not exclude."""

    kind, part_of = "unreadable", ModelFacts

    def __init__(self, model: ModelFacts, element: Element) -> None:
        super().__init__(model)
        self._model, self.element = model, element

    @classmethod
    def within(cls, parent: ModelFacts) -> Iterable[Self]:
        plan = parent.case.plan
        walls = (wall for building in plan.buildings for some in building.unreadable_walls.values() for wall in some)
        return [cls(parent, one) for one in {one.global_id: one for one in (*walls, *plan.unreadable_members)}.values()]

    @property
    def place(self) -> Place:
        name = f"'{self.element.name[:60]}' ({self.element.global_id})"
        return self._model.place._replace(name=Text(name, name), elements=(self.element.global_id,))

    @property
    def key(self) -> tuple[object, ...]:
        return (self.element.global_id,)

    @truth("Always false.")
    def measurable(self) -> Reading:
        return False
