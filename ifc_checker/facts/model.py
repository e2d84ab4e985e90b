"""Facts about the file as a whole, the site and the project."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import chain
from typing import NamedTuple, Self, get_args

from ifc_checker.analysis import site
from ifc_checker.analysis.figures import Figures, LimitStateFigures, is_only_for_existing
from ifc_checker.analysis.wall_bars import reinforcement
from ifc_checker.base.options import Method
from ifc_checker.base.text import Text
from ifc_checker.base.values import Reading, Sourced, UndeterminedError, Unknown
from ifc_checker.facts.bars import BarFacts
from ifc_checker.facts.loading import Loading
from ifc_checker.facts.stress import NO_ZONE, ZONES
from ifc_checker.facts.subject import Subject, number, truth, word
from ifc_checker.ledger.entries import Posting
from ifc_checker.model.elements import Element
from ifc_checker.model.names import short_name
from ifc_checker.model.project import Project, System, Use, origin_of
from ifc_checker.plan.result import NAMELESS, Building, Place, Plan, Stretch

_NO_AG_S = Text(
    "The design ground acceleration times the soil factor is not given. Set site.ag_s, in g.",
    "Tasarım yer ivmesi ile zemin katsayısının çarpımı verilmemiş. site.ag_s değerini g cinsinden girin.",
)


class ModelInputs(NamedTuple):
    """All that the facts of one model under one pack are worked out from."""

    plan: Plan
    project: Project
    loadings: Mapping[Building, Loading]
    figures: Figures | None
    """The pack's figures for a stress check, if it has any."""
    site_figures: Callable[[], LimitStateFigures]
    """Gives the figures for the site's classes: the pack's own, or else those of TBDY 2018."""
    method: Method
    progress: Callable[[Text], None]
    ledger: Sequence[Posting] = ()


Case = ModelInputs  # The name in release 1.0.


class ModelFacts(Subject, BarFacts):
    """The model is the IFC file as a whole, with the site and the settings that the project file gives."""

    kind = "model"

    def __init__(self, inputs: ModelInputs) -> None:
        super().__init__(None)
        self.inputs, self.project = inputs, inputs.project

    @cached_property
    def place(self) -> Place:
        buildings = self.inputs.plan.buildings
        at = (*buildings[0].frame.point(0.0), buildings[0].ground_level) if buildings else (0.0, 0.0, 0.0)
        return Place(building=None, storey=None, name=NAMELESS, elements=tuple(self.inputs.plan.roles), location=at)

    @property
    def is_existing(self) -> bool:
        return self.project.building.existing or is_only_for_existing(self.inputs.figures)

    @property
    def _with_bars(self) -> list[Stretch]:
        storeys = (storey for building in self.inputs.plan.buildings for storey in building.storeys)
        return [Stretch(line, *line.stretch) for storey in storeys for line in storey.masonry_lines]

    def _given(self, key: str) -> Sourced:
        return Sourced(getattr(self.project.building, key), origin_of(self.project.building, key))

    @number(
        "", "The seismic zone of the 1998 and 2007 codes, from site.zone. Without that key, all four are tried.", ZONES
    )
    def zone(self) -> Reading:
        zone = self.project.site.zone
        return Sourced(zone, "project") if zone else Unknown(NO_ZONE, options=ZONES, choice="zone")

    @number(
        "g",
        "The short-period design acceleration S_DS of TBDY 2018, from site.sds or from site.ss and site.soil. "
        "Without them, or on a soil that needs a site-specific analysis, it is not known.",
    )
    def sds(self) -> Reading:
        return site.short_period(self.project.site, self.inputs.site_figures()).sourced

    @truth("True if the project file gives S_DS, or the figures that it is worked out from.")
    def sds_given(self) -> Reading:
        return Sourced(isinstance(self.read("sds"), Sourced), "project")

    @number(
        "",
        "The earthquake design class DTS of TBDY 2018, without the suffix a. Where S_DS is not known, all four are "
        "tried.",
        ZONES,
    )
    def dts(self) -> Reading:
        figures = self.inputs.site_figures()
        try:
            return site.design_class(site.short_period(self.project.site, figures), figures).sourced
        except UndeterminedError as error:
            return Unknown(error.cause, options=ZONES, choice="dts")

    @number(
        "g",
        "The design ground acceleration times the soil factor, a_g·S of Eurocode 8. It is not known unless site.ag_s "
        "gives it.",
    )
    def ag_s(self) -> Reading:
        given = self.project.site.ag_s
        return Sourced(given, "project") if given else Unknown(_NO_AG_S, once=True)

    @word(get_args(Use), "The use that the building is put to, from building.use. Without that key it is residential.")
    def use(self) -> Reading:
        return self._given("use")

    @word(
        get_args(System),
        "The structural system of the building, from building.system. It is unreinforced unless that key is given.",
    )
    def system(self) -> Reading:
        return self._given("system")

    @truth(
        "True if the building is assessed as it stands, not designed: building.existing says so, or the pack is for "
        "existing buildings only."
    )
    def existing(self) -> Reading:
        return Sourced(self.is_existing, origin_of(self.project.building, "existing"))

    @word(
        ("limited", "moderate", "comprehensive"),
        "The knowledge level of an existing building, from building.knowledge. It is limited unless that key is given.",
    )
    def knowledge(self) -> Reading:
        return self._given("knowledge")

    @number("MPa", "The yield strength of the bars, from reinforcement.fyk. It is 420 unless that key is given.")
    def bar_strength(self) -> Reading:
        return reinforcement(self.project, "fyk").sourced

    @truth("True if site.ground_level is given, so that the ground's height is not inferred from the storeys.")
    def ground_level_given(self) -> Reading:
        return Sourced(self.project.site.ground_level is not None, "project")

    @number("", "The number of separate buildings that the walls of the file make.")
    def buildings(self) -> Reading:
        return len(self.inputs.plan.buildings)

    @number("", "The number of building elements that the file refers to but does not hold.")
    def lost_elements(self) -> Reading:
        return len(self.inputs.plan.lost_elements)


class UnreadableFacts(Subject):
    """This is a wall, slab, beam or column that cannot be measured, and that the project file does not exclude."""

    kind, part_of = "unreadable", ModelFacts

    def __init__(self, model_facts: ModelFacts, element: Element) -> None:
        super().__init__(model_facts)
        self.model_facts, self.element = model_facts, element

    @classmethod
    def within(cls, parent: ModelFacts) -> Iterable[Self]:
        plan = parent.inputs.plan
        by_storey = (walls for building in plan.buildings for walls in building.unreadable_walls.values())
        by_id = {element.global_id: element for element in chain(*by_storey, plan.unreadable_members)}
        return [cls(parent, element) for element in by_id.values()]

    @property
    def place(self) -> Place:
        name = f"'{short_name(self.element)}' ({self.element.global_id})"
        return self.model_facts.place._replace(name=Text(name, name), elements=(self.element.global_id,))

    @property
    def key(self) -> tuple[object, ...]:
        return (self.element.global_id,)

    @truth(
        "True if the element's shape can be measured. That is never so for this subject, so a rule that requires it "
        "reports each such element."
    )
    def measurable(self) -> Reading:
        return False
