"""A building under TBDY 2018, solved: the forces in its piers, and the sections of those that can be checked."""

from copy import copy
from dataclasses import replace
from functools import cached_property

import numpy as np

from ifc_checker.analysis.capacity import Loaded
from ifc_checker.analysis.demands import Demands
from ifc_checker.analysis.figures import LimitStateFigures
from ifc_checker.analysis.resistance import Resistance
from ifc_checker.analysis.results import Finding
from ifc_checker.analysis.sections import PierSection, Sections, bars_of, stacked, ties_in
from ifc_checker.analysis.task import Task
from ifc_checker.analysis.trace import Value
from ifc_checker.base.text import Text
from ifc_checker.base.values import UndeterminedError
from ifc_checker.model.elements import Array
from ifc_checker.model.project import Reinforcement


class Solved:
    """A row is a pier's place among all those of the task. Arrays hold the piers of `sections` only, in their order."""

    def __init__(self, task: Task, figures: LimitStateFigures) -> None:
        if task.is_existing and task.project.analysis.existing_loads == "unreduced":
            figures = figures.unreduced()
            task = replace(task, figures=figures)
        self.task, self.figures, self.demands = task, figures, Demands(task, figures)
        self.axial_resistances: dict[int, Finding] = {}
        self.sections: dict[int, PierSection[Value]] = {}
        self.causes: dict[int, Text] = {}
        """Why a masonry pier has no section, by its row."""
        maker = Sections(task, figures)
        for row, pier in enumerate(task.piers):
            try:
                if not pier.is_concrete:
                    self.axial_resistances[row] = maker.axial_resistance(pier)
                    self.sections[row] = maker.of(pier)
            except UndeterminedError as error:
                self.causes[row] = error.cause
        self.rows = np.array(list(self.sections), dtype=np.intp)
        self.resistance = Resistance(task, figures, stacked(list(self.sections.values())).at(np.s_[:, None, None]))
        known = (self.axial_resistances[row] for row in self.sections)
        self.axial_limits = np.array([limit.number if isinstance(limit, Value) else 0.0 for limit in known])

    def with_bars(self, bars: Reinforcement) -> "Solved":
        """The same with other bars in its walls. They change no force, so nothing is solved again."""
        other, project, section = (
            copy(self),
            self.task.project.with_value("reinforcement", bars),
            self.resistance.section,
        )
        own = [
            bars_of(self.task.piers[row], project, int(one.parts.number), is_tied=self._is_tied[row])
            for row, one in self.sections.items()
        ]
        arrays = {
            name: np.array([fields[name].number for fields in own])[:, None, None] for name in next(iter(own), ())
        }
        other.resistance = replace(self.resistance, section=replace(section, **arrays))
        return other

    @cached_property
    def _is_tied(self) -> list[bool]:
        return [bool(ties_in(self.task, pier).centres) for pier in self.task.piers]

    def loaded(self, scale: float | Array = 1.0) -> Loaded:
        """The piers under that multiple of the site's earthquake."""
        return Loaded(self.rows, self.demands.forces(scale).at(self.rows), self.resistance)

    def largest_axial(self, loaded: Loaded) -> Array:
        """The axial forces, each raised to that of factored gravity alone."""
        return np.maximum(loaded.forces.axial, self.demands.factored_gravity[self.rows, None, None])
