"""What piers resist under TBDY 2018: one pier in traced numbers, or many in arrays of load cases."""

from dataclasses import dataclass
from typing import Generic

import numpy as np

from ifc_checker.analysis import mechanics, sections, tbdy2018, wall_bars
from ifc_checker.analysis.figures import LimitStateFigures
from ifc_checker.analysis.results import MODES
from ifc_checker.analysis.sections import Effect, PierSection
from ifc_checker.analysis.task import Task
from ifc_checker.analysis.trace import Value
from ifc_checker.base.units import Share
from ifc_checker.model.elements import Array, Indices

# Their place in release 1.0.
is_held_by_concrete, reinforcement = sections.is_held_by_concrete, wall_bars.reinforcement

_ROCKS_ON: Share = 0.5
"""A pier that gives way with less of its length in compression is tipping over, though the formula is for sliding."""
_ROCKING, _SLIDING, _CRACKING, _CRUSHING = range(len(MODES))


@dataclass(frozen=True, eq=False)
class Resistance(Generic[Effect]):
    """The resistances of masonry piers, by the building's structural system."""

    task: Task
    figures: LimitStateFigures
    section: PierSection[Effect]

    @property
    def checks_bending(self) -> bool:
        """Unreinforced masonry has no such check: its compressed length stands for one."""
        return self._system != "unreinforced" and self.task.method != "equivalent-wall"

    def shear(self, axial: Effect, moment: Effect) -> Effect:
        """V_Rd, under the axial force and the moment that act with the shear."""
        section, figures, knowledge = self.section, self.figures, self.task.knowledge
        if self._system == "aac-panel":
            return tbdy2018.panel_shear_resistance(
                section.design_strength, section.length, section.thickness, axial, section.bars, self._yield
            )
        masonry = tbdy2018.masonry_shear_resistance(self._sliding(axial, moment), self._cracking(axial), knowledge)
        if self._system == "reinforced":
            bars = tbdy2018.shear_bars(section.horizontal_bars, section.height, section.length)
            return tbdy2018.reinforced_shear_resistance(
                masonry, bars, self._yield, figures.reinforced_shear_cap, section.length, section.thickness
            )
        if _is_any(section.tie_area):
            columns = tbdy2018.tie_column_shear(section.tie_area, section.concrete, figures.concrete_factor, knowledge)
            return tbdy2018.confined_shear_resistance(masonry, columns)
        return masonry

    def shear_modes(self: "Resistance[Array]", axial: Array, moment: Array) -> Indices:
        """What ends the resistance to shear under these forces, as places in MODES."""
        section, resisted = self.section, self.shear(axial, moment)
        if self._system == "aac-panel":
            return np.where(resisted < self.shear(axial + np.inf, moment), _SLIDING, _CRACKING)
        tips = (self._compressed(axial, moment) < _ROCKS_ON * section.length) & (section.is_anchored == 0)
        modes = np.where(
            self._sliding(axial, moment) <= self._cracking(axial), np.where(tips, _ROCKING, _SLIDING), _CRACKING
        )
        if self._system != "reinforced":
            return modes
        stress = mechanics.shear_stress(resisted, section.length, section.thickness)
        return np.where(np.isclose(stress, self.figures.reinforced_shear_cap.number), _CRUSHING, modes)

    def compression_depth(self, axial: Effect) -> Effect:
        return self._block(axial, self.section.most_bars)

    def balanced_depth(self) -> Effect:
        return tbdy2018.balanced_depth(self.section.depth, self.section.crushing_strain, self._yield)

    def bending(self, axial: Effect) -> Effect:
        """M_Rd under an axial force. A pier bends one way at its foot and the other way at its top."""
        section, block, strength = self.section, self._block(axial, self.section.bars), self._yield
        one_end = tbdy2018.bending_resistance(axial, section.bars, strength, section.part_length, section.depth, block)
        if self._system != "confined":
            return one_end
        with_bars = tbdy2018.bending_resistance(
            axial, section.bars, strength, section.length, section.other_depth, block
        )
        bare = tbdy2018.rocking_moment(axial, section.length, self._block(axial, Value(0.0)))
        yielding = tbdy2018.balanced_depth(section.other_depth, section.crushing_strain, strength)
        return tbdy2018.mean_bending_resistance(
            one_end, tbdy2018.other_end_resistance(with_bars, bare, block, yielding)
        )

    def _block(self, axial: Effect, bars: Effect | Value) -> Effect:
        section = self.section
        return tbdy2018.compression_depth(
            axial, bars, self._yield, section.design_strength, section.thickness, section.parts
        )

    def _compressed(self, axial: Effect, moment: Effect) -> Effect:
        """The length of the pier that is in compression. Under the reading `whole`, anchored ends keep it all so."""
        section = self.section
        if self.task.project.analysis.compressed_length == "whole" and _is_any(section.is_anchored):
            if not _is_any(1 - section.is_anchored):
                return section.length
            moment = moment * (1 - section.is_anchored)
        return mechanics.compressed_length(section.length, mechanics.eccentricity(moment, axial))

    def _sliding(self, axial: Effect, moment: Effect) -> Effect:
        section, figures, compressed = self.section, self.figures, self._compressed(axial, moment)
        if _is_any(section.tie_area):
            compressed = tbdy2018.compressed_masonry(compressed, section.compressed_ties, section.masonry_length)
        strength = tbdy2018.shear_strength(
            section.initial_shear,
            figures.friction,
            mechanics.axial_stress(axial, section.length, section.thickness),
            figures.shear_strength_cap,
            section.unit_strength,
            figures.largest_unit_strength,
        )
        return tbdy2018.sliding_resistance(strength, section.material_factor, section.thickness, compressed)

    def _cracking(self, axial: Effect) -> Effect:
        section = self.section
        initial = tbdy2018.design_initial_shear_strength(section.initial_shear, section.material_factor)
        aspect = tbdy2018.aspect_ratio(section.height, section.length)
        return tbdy2018.diagonal_resistance(section.masonry_length, section.thickness, initial, aspect, axial)

    @property
    def _system(self) -> str:
        return self.task.project.building.system

    @property
    def _yield(self) -> Value:
        return self.task.yield_strength


def _is_any(numbers: Value | Array) -> bool:
    return bool(numbers if isinstance(numbers, Value) else numbers.any())
