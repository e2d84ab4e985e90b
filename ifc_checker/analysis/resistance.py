"""What a pier resists under TBDY 2018. Forces may be numbers, or arrays of load cases."""

from typing import Any

from ifc_checker.analysis import mechanics, tbdy2018
from ifc_checker.analysis.figures import LimitStateFigures
from ifc_checker.analysis.formula import Value, step
from ifc_checker.analysis.piers import Pier, Ties, ties_of
from ifc_checker.analysis.results import Finding
from ifc_checker.analysis.strengths import Strengths
from ifc_checker.analysis.task import Task
from ifc_checker.base.text import Text
from ifc_checker.base.values import UndeterminedError
from ifc_checker.geometry.axes import extent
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
_BARS_FROM_THE_END = 0.15


def reinforcement(project: Project, key: str) -> Value:
    if (value := getattr(project.reinforcement, key)) is None:
        raise UndeterminedError(_NO_BARS(system=project.building.system, key=key))
    return Value(value, origin_of(project.reinforcement, key))


def is_held_by_concrete(line: Line, with_unnamed_slabs: bool) -> bool:
    """Whether a concrete slab bears on two thirds of the wall's thickness, itself or through a bond beam."""
    needed = 2 / 3 * line.thickness - 1e-3
    kinds = ("concrete", None) if with_unnamed_slabs else ("concrete",)
    slabs = [slab for slab in line.slabs if slab.material.kind in kinds]
    if not slabs:
        return False
    if any(beam.width >= needed and beam.members[0].may_be_concrete for beam in line.bond_beams):
        return True
    bearing = [shape for slab in slabs if (shape := slab.shape.intersection(line.shape)).area > 1e-4]
    across = [extent(line.axis, shape)[2:] for shape in bearing]
    covered = sum(shape.area for shape in bearing) / line.shape.area
    return covered > 0.5 and max(left for _, left in across) - min(right for right, _ in across) >= needed


class Resistance:
    def __init__(self, task: Task, figures: LimitStateFigures, pier: Pier, strengths: Strengths) -> None:
        self._task, self._figures, self._pier, self._strengths = task, figures, pier, strengths
        self._system, self._knowledge = task.project.building.system, task.knowledge
        self._design = tbdy2018.design_strength(strengths.wall, strengths.material_factor, self._knowledge)
        has_ties = self._system == "confined" and task.method != "equivalent-wall"
        self._ties = ties_of(pier, task.project.declared.tie_columns) if has_ties else Ties((), False)
        self.has_tension_steel = self._system in ("reinforced", "aac-panel") or self._ties.at_both_ends

    def require_bars(self) -> None:
        for key in _NEEDED_BARS.get(self._system, ()):
            self._given(key)

    def axial(self, is_held: bool) -> Finding:
        pier, table = self._pier, self._figures.slenderness_factor
        rho = Value(self._figures.held_height_factor if is_held else 1.0, "code")
        slenderness = tbdy2018.slenderness(rho, pier.line.clear_height, pier.thickness)
        if (ratio := round(slenderness, 3)) > table[-1][0]:
            return _TOO_SLENDER(limit=table[-1][0])
        value = next((factor for below, factor in table if ratio < below), table[-1][1])
        factor = step("lambda_", "table", "TBDY 11.4.2", value, "", slenderness=(slenderness, ""))
        found: Value = tbdy2018.axial_resistance(factor, pier.length, pier.thickness, self._design)
        return found

    def shear(self, axial: Any, moment: Any) -> Any:
        pier, figures = self._pier, self._figures
        if self._system == "aac-panel":
            bars = self._groove_bars()
            return tbdy2018.panel_shear_resistance(
                self._design, pier.length, pier.thickness, axial, bars, self._yield()
            )
        masonry = self._masonry_shear(axial, moment)
        if self._system == "reinforced":
            bars = tbdy2018.shear_bars(self._given("horizontal_bars"), pier.line.free_height, pier.length)
            sizes = pier.length, pier.thickness
            return tbdy2018.reinforced_shear_resistance(
                masonry, bars, self._yield(), figures.reinforced_shear_cap, *sizes
            )
        if self._ties.depths:
            area = sum(self._ties.depths) * pier.thickness
            columns = tbdy2018.tie_column_shear(area, self._given("fck"), figures.concrete_factor, self._knowledge)
            return tbdy2018.confined_shear_resistance(masonry, columns)
        return masonry

    def compression_depth(self, axial: Any) -> Any:
        bars, _, _, parts = self._bending_section()
        return tbdy2018.compression_depth(axial, bars, self._yield(), self._design, self._pier.thickness, parts)

    def balanced_depth(self) -> Value:
        _, _, depth, _ = self._bending_section()
        found: Value = tbdy2018.balanced_depth(depth, self._strengths.crushing_strain, self._yield())
        return found

    def bending(self, axial: Any) -> Any:
        bars, length, depth, _ = self._bending_section()
        return tbdy2018.bending_resistance(axial, bars, self._yield(), length, depth, self.compression_depth(axial))

    def _masonry_shear(self, axial: Any, moment: Any) -> Any:
        pier, figures, strengths = self._pier, self._figures, self._strengths
        length, thickness, factor = pier.length - sum(self._ties.depths), pier.thickness, strengths.material_factor
        compressed = length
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
        aspect = tbdy2018.aspect_ratio(pier.line.free_height, pier.length)
        diagonal = tbdy2018.diagonal_resistance(length, thickness, initial, aspect, axial)
        return tbdy2018.masonry_shear_resistance(sliding, diagonal, self._knowledge)

    def _bending_section(self) -> tuple[Value, float, float, int]:
        """The bars in tension; the length and effective depth of each part that bends by itself; how many."""
        length = self._pier.length
        if self._system == "aac-panel":
            width = min(self._given("panel_width"), length)
            return self._groove_bars(), width, width, self._panels()
        bars = self._given("end_bars" if self._system == "reinforced" else "tie_column_bars")
        return bars, length, max(length - _BARS_FROM_THE_END, length / 2), 1

    def _panels(self) -> int:
        return max(int(self._pier.length / self._given("panel_width") + 1e-6), 1)

    def _groove_bars(self) -> Value:
        each, grooves = self._given("groove_bars"), self._panels() - 1
        inputs = {"grooves": (grooves, ""), "groove_bars": (each, "mm²")}
        return step("A_s", "grooves·groove_bars", "TBDY 11.4.4", grooves * each, "mm²", **inputs)

    def _yield(self) -> Value:
        found: Value = tbdy2018.design_yield_strength(self._given("fyk"), self._figures.steel_factor, self._knowledge)
        return found

    def _given(self, key: str) -> Value:
        return reinforcement(self._task.project, key)
