"""One stress check to be done."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from ifc_checker.analysis import mechanics, tbdy2018
from ifc_checker.analysis.figures import CommonFigures, Figures, LimitStateFigures, entry
from ifc_checker.analysis.mechanics import Section
from ifc_checker.analysis.piers import Pier, flanged_section, lumped, plain_section
from ifc_checker.analysis.response import LoadShares, MassLevel, Response, levels_of
from ifc_checker.analysis.strengths import Moduli, moduli
from ifc_checker.analysis.takedown import Takedown
from ifc_checker.analysis.trace import Value
from ifc_checker.base.options import Method
from ifc_checker.base.text import Text
from ifc_checker.base.values import UndeterminedError
from ifc_checker.model.materials import Material
from ifc_checker.model.project import Project, origin_of
from ifc_checker.plan.result import DIRECTIONS, Building

_MIXED = Text(
    "The equivalent wall of '{storey}' would mix kinds of masonry. Use the method piers.",
    "'{storey}' katının eşdeğer duvarı farklı malzemeleri karıştırır. piers yöntemini kullanın.",
)


def importance_factor(project: Project, figures: CommonFigures, is_existing: bool) -> Value:
    fixed = figures.existing_importance_factor if is_existing else None
    return fixed or entry(figures.importance_factor, project.building.use)


def load_shares(project: Project, figures: CommonFigures) -> LoadShares:
    return LoadShares(live=entry(figures.live_load_share, project.building.use), snow=figures.snow_share)


@dataclass(frozen=True, eq=False)
class Task:
    """A building with its gravity loads, and the code and method by which it is to be checked."""

    building: Building
    project: Project
    figures: Figures
    takedown: Takedown
    counted: Sequence[Pier]
    """The piers that the code counts, from the lowest storey up."""
    method: Method
    is_existing: bool
    progress: Callable[[Text], None]
    substandard: frozenset[Pier] = frozenset()
    """The piers of an existing building that count, though a new one's would not."""
    responses: dict[Hashable, Response] = field(default_factory=dict)
    """The structures that have been solved under this takedown. Readings and trials of remedies share most."""

    @cached_property
    def load_shares(self) -> LoadShares:
        return load_shares(self.project, self.figures)

    @cached_property
    def levels(self) -> list[MassLevel]:
        return levels_of(self.building, self.takedown, self.load_shares)

    @property
    def importance(self) -> Value:
        return importance_factor(self.project, self.figures, self.is_existing)

    @property
    def knowledge(self) -> Value:
        """The factor on strengths for the level of knowledge of an existing building. A new one has 1."""
        if not self.is_existing:
            return Value(1.0, "code")
        return entry(self.figures.knowledge_factor, self.project.building.knowledge)

    @cached_property
    def yield_strength(self) -> Value:
        """The design strength of the bars, f_yd, in a check of limit states."""
        assert isinstance(self.figures, LimitStateFigures)
        bars = self.project.reinforcement
        given = Value(bars.fyk, origin_of(bars, "fyk"))
        return tbdy2018.design_yield_strength(given, self.figures.steel_factor, self.knowledge)

    @property
    def eccentricity(self) -> Value:
        """The accidental eccentricity, as a share of the plan's size across the load."""
        return self.figures.existing_eccentricity if self.is_existing else self.figures.eccentricity

    @cached_property
    def piers(self) -> Sequence[Pier]:
        """What is checked: the counted piers, or the equivalent walls."""
        if self.method != "equivalent-wall":
            return self.counted
        walls = []
        for level, storey in enumerate(self.building.storeys):
            for direction in DIRECTIONS:
                own = [pier for pier in self.counted if pier.level == level]
                if any(pier.direction == direction and not pier.is_concrete for pier in own):
                    own = [pier for pier in own if not pier.is_concrete]
                # The first pier gives the wall its material and height.
                own.sort(key=lambda pier: (pier.direction != direction, -pier.area))
                if len({pier.material.type for pier in own if pier.direction == direction}) > 1:
                    raise UndeterminedError(_MIXED(storey=storey.name))
                walls += [wall] if (wall := lumped(own, direction)) else []
        return walls

    @cached_property
    def _moduli(self) -> dict[tuple[Material, bool], Moduli]:
        return {}

    def moduli_of(self, material: Material, is_double_leaf: bool = False) -> Moduli:
        if (material, is_double_leaf) not in self._moduli:
            self._moduli[material, is_double_leaf] = moduli(material, self.project, self.figures, is_double_leaf)
        return self._moduli[material, is_double_leaf]

    def section_of(self, pier: Pier) -> Section:
        """The section that gives a pier its stiffness. It takes the returns in where the project asks for flanges."""
        if not self.project.analysis.flanges or self.method == "equivalent-wall":
            return plain_section(pier)
        overhang = self.figures.flange_width_share.number * pier.storey_height
        return flanged_section(pier, self.building.storeys[pier.level], overhang)

    def wall_stiffness(self, wall: Pier) -> Value:
        """The stiffness of an equivalent wall."""
        modulus = self.moduli_of(wall.material, wall.is_double_leaf).shear
        return mechanics.shear_wall_stiffness(modulus, wall.length, wall.thickness, wall.storey_height)
