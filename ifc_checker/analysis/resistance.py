"""What a pier resists under TBDY 2018. Forces may be traced numbers, or arrays of load cases."""

from typing import NamedTuple, TypeVar

from ifc_checker.analysis import mechanics, tbdy2018
from ifc_checker.analysis.figures import LimitStateFigures
from ifc_checker.analysis.piers import Pier, PierTies, ties_of
from ifc_checker.analysis.results import Finding
from ifc_checker.analysis.strengths import Strengths
from ifc_checker.analysis.task import Task
from ifc_checker.analysis.tolerances import SLAB_BEARING
from ifc_checker.analysis.trace import Inputs, Number, Value, step
from ifc_checker.base.text import Text
from ifc_checker.base.units import Metres, Share
from ifc_checker.base.values import UndeterminedError
from ifc_checker.geometry.axes import extent
from ifc_checker.geometry.tolerances import MILLIMETRE, SPECK
from ifc_checker.model.elements import Array
from ifc_checker.model.project import Project, origin_of
from ifc_checker.plan.result import Line

_NO_BARS = Text(
    "The bars of a {system} building are not given. Set reinforcement.{key}, in mm².",
    "{system} sistemin donatısı verilmemiş. reinforcement.{key} değerini mm² cinsinden girin.",
)
_TOO_SLENDER = Text(
    "Some walls are more slender than h_ef/t_ef = {limit:g}, for which the code gives no axial resistance. "
    "Make them thicker.",
    "Bazı duvarlar h_ef/t_ef = {limit:g} değerinden narin; yönetmelik bunlar için eksenel dayanım vermiyor. "
    "Duvarları kalınlaştırın.",
)
_NEEDED_BARS = {
    "confined": ("tie_column_bars",),
    "reinforced": ("end_bars", "horizontal_bars"),
    "aac-panel": ("groove_bars",),
}

_BARS_FROM_THE_END: Metres = 0.15
"""The bars in tension lie this far from a pier's end: at the middle of the smallest tie-column of TBDY 11.5.6."""
_LEAST_UNDER_THE_SLAB: Share = 0.5
"""Slabs that lie on no more of a wall's plan hold only a part of its length."""
_WHOLE_PANEL: Share = 1e-6
"""A pier that falls this much of a panel short of a whole number of them does so by a rounding error."""

_Effect = TypeVar("_Effect", Value, Array)
"""A force or a resistance: traced for one load case, or an array for many."""


def reinforcement(project: Project, key: str) -> Value:
    """An entry of the project file's table `reinforcement`. Without it, the calculation is undetermined."""
    if (value := getattr(project.reinforcement, key)) is None:
        raise UndeterminedError(_NO_BARS(system=project.building.system, key=key))
    return Value(value, origin_of(project.reinforcement, key))


def is_held_by_concrete(line: Line, with_unnamed_slabs: bool) -> bool:
    """Whether a concrete slab bears on two thirds of the wall's thickness, itself or through a bond beam."""
    needed = SLAB_BEARING * line.thickness - MILLIMETRE
    kinds = ("concrete", None) if with_unnamed_slabs else ("concrete",)
    slabs = [slab for slab in line.slabs if slab.material.kind in kinds]
    if not slabs:
        return False
    if any(beam.width >= needed and beam.members[0].may_be_concrete for beam in line.bond_beams):
        return True
    bearing = [shape for slab in slabs if (shape := slab.net_shape.intersection(line.shape)).area > SPECK]
    if sum(shape.area for shape in bearing) / line.shape.area <= _LEAST_UNDER_THE_SLAB:
        return False
    extents = [extent(line.axis, shape) for shape in bearing]
    return max(reach.left for reach in extents) - min(reach.right for reach in extents) >= needed


class _BendingSection(NamedTuple):
    """The parts of a pier that bend by themselves: each of its panels, or else the whole."""

    bars: Value
    """The area of the bars in tension, in all parts together."""
    length: Number
    depth: Number
    """The distance from a part's compressed end to its bars."""
    parts: int


class Resistance:
    """The resistances of one masonry pier, by the building's structural system."""

    def __init__(self, task: Task, figures: LimitStateFigures, pier: Pier, strengths: Strengths) -> None:
        self._task, self._figures, self._pier, self._strengths = task, figures, pier, strengths
        self._system, self._knowledge = task.project.building.system, task.knowledge
        self._design = tbdy2018.design_strength(strengths.wall, strengths.material_factor, self._knowledge)
        has_ties = self._system == "confined" and task.method != "equivalent-wall"
        self._ties = ties_of(pier, task.project.declared.tie_columns) if has_ties else PierTies()
        self.has_tension_steel = self._system in ("reinforced", "aac-panel") or self._ties.at_both_ends

    def require_bars(self) -> None:
        """Refuses to go on unless the project file gives the bars that the system needs."""
        for key in _NEEDED_BARS.get(self._system, ()):
            self._given(key)

    def axial(self, is_held: bool) -> Finding:
        """N_Rd, or why the code gives none. `is_held` says whether a concrete slab holds the pier's top."""
        pier, table = self._pier, self._figures.slenderness_factor
        rho = self._figures.held_height_factor if is_held else Value(1.0, "code")
        slenderness = tbdy2018.slenderness(rho, pier.tier.clear_height, pier.thickness)
        most_slender, last_factor = table[-1]
        if (ratio := round(slenderness.number, 3)) > most_slender:
            return _TOO_SLENDER(limit=most_slender)
        tabulated = next((factor for below, factor in table if ratio < below), last_factor)
        factor = step("lambda_", "table", "TBDY 11.4.2", tabulated, "", {"slenderness": (slenderness, "")})
        return tbdy2018.axial_resistance(factor, pier.length, pier.thickness, self._design)

    def shear(self, axial: _Effect, moment: _Effect) -> _Effect:
        """V_Rd, under the axial force and the moment that act with the shear."""
        pier, figures = self._pier, self._figures
        if self._system == "aac-panel":
            bars = self._groove_bars()
            return tbdy2018.panel_shear_resistance(
                self._design, pier.length, pier.thickness, axial, bars, self._yield()
            )
        masonry = self._masonry_shear(axial, moment)
        if self._system == "reinforced":
            bars = tbdy2018.shear_bars(self._given("horizontal_bars"), pier.tier.free_height, pier.length)
            return tbdy2018.reinforced_shear_resistance(
                masonry, bars, self._yield(), figures.reinforced_shear_cap, pier.length, pier.thickness
            )
        if self._ties.depths:
            area = sum(self._ties.depths) * pier.thickness
            columns = tbdy2018.tie_column_shear(area, self._given("fck"), figures.concrete_factor, self._knowledge)
            return tbdy2018.confined_shear_resistance(masonry, columns)
        return masonry

    def compression_depth(self, axial: _Effect) -> _Effect:
        section, thickness = self._bending_section(), self._pier.thickness
        return tbdy2018.compression_depth(axial, section.bars, self._yield(), self._design, thickness, section.parts)

    def balanced_depth(self) -> Value:
        return tbdy2018.balanced_depth(self._bending_section().depth, self._strengths.crushing_strain, self._yield())

    def bending(self, axial: _Effect) -> _Effect:
        """M_Rd of a pier with bars in tension, under an axial force."""
        section, block = self._bending_section(), self.compression_depth(axial)
        return tbdy2018.bending_resistance(axial, section.bars, self._yield(), section.length, section.depth, block)

    def _masonry_shear(self, axial: _Effect, moment: _Effect) -> _Effect:
        """The resistance of the masonry between any tie-columns, to sliding and to diagonal cracking."""
        pier, figures, strengths = self._pier, self._figures, self._strengths
        length, thickness, factor = pier.length - sum(self._ties.depths), pier.thickness, strengths.material_factor
        compressed: _Effect | float = length
        # Bars that take the tension keep the joint closed; the bending check shows that they do.
        if not self.has_tension_steel:
            compressed = mechanics.compressed_length(length, mechanics.eccentricity(moment, axial))
        strength = tbdy2018.shear_strength(
            strengths.initial_shear,
            figures.friction,
            mechanics.axial_stress(axial, pier.length, thickness),
            figures.shear_strength_cap,
            strengths.unit,
            figures.largest_unit_strength,
        )
        sliding = tbdy2018.sliding_resistance(strength, factor, thickness, compressed)
        initial = tbdy2018.design_initial_shear_strength(strengths.initial_shear, factor)
        aspect = tbdy2018.aspect_ratio(pier.tier.free_height, pier.length)
        diagonal = tbdy2018.diagonal_resistance(length, thickness, initial, aspect, axial)
        return tbdy2018.masonry_shear_resistance(sliding, diagonal, self._knowledge)

    def _bending_section(self) -> _BendingSection:
        length = self._pier.length
        if self._system == "aac-panel":
            panel_width = self._given("panel_width")
            width = length if length < panel_width else panel_width
            return _BendingSection(bars=self._groove_bars(), length=width, depth=width, parts=self._panels())
        bars = self._given("end_bars" if self._system == "reinforced" else "tie_column_bars")
        return _BendingSection(bars=bars, length=length, depth=max(length - _BARS_FROM_THE_END, length / 2), parts=1)

    def _panels(self) -> int:
        """How many whole panels the pier holds, and at least one."""
        return max(int(self._pier.length / self._given("panel_width").number + _WHOLE_PANEL), 1)

    def _groove_bars(self) -> Value:
        """The area of the bars in the grooves that lie between two panels."""
        each, grooves = self._given("groove_bars"), self._panels() - 1
        inputs: Inputs = {"grooves": (grooves, ""), "groove_bars": (each, "mm²")}
        return step("A_s", "grooves·groove_bars", "TBDY 11.4.4", grooves * each.number, "mm²", inputs)

    def _yield(self) -> Value:
        return tbdy2018.design_yield_strength(self._given("fyk"), self._figures.steel_factor, self._knowledge)

    def _given(self, key: str) -> Value:
        return reinforcement(self._task.project, key)
