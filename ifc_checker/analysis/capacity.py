"""Holds all piers against all their load cases at once: what fails, what redistribution cures, and what is resisted."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ifc_checker.analysis.demands import PierForces
from ifc_checker.analysis.layout import FOOT
from ifc_checker.analysis.redistribution import redistributed
from ifc_checker.analysis.resistance import Resistance
from ifc_checker.base.units import Count, Kilonewtons
from ifc_checker.model.elements import Array, Indices, Mask

_NO_FORCE: Kilonewtons = 1e-3
"""A force of zero counts as this in a ratio, so that the cases in which a pier resists nothing rank by their demand."""
_HALVINGS_OF_THE_BOUNDS: Count = 8
"""They find the share of its shear that a pier can keep or take to about a thousandth."""
_HALVINGS_OF_THE_CAPACITY: Count = 20
"""They find a pier's capacity to a millionth of its shear, or of its V_Rd if that is more."""


def largest(holds: Callable[[Array], Mask], low: Array, high: Array | float, halvings: int) -> Array:
    """For each entry, the largest number between the bounds that was seen to hold. It is `low` where none did."""
    stride = high - low
    for _ in range(halvings):
        stride = stride / 2
        low = low + stride * holds(low + stride)
    return low


def used(demand: Array, resistance: Array) -> Array:
    """Demand over resistance. A pier that resists nothing has used all it has, even under no demand."""
    return np.asarray(np.maximum(demand, _NO_FORCE) / np.maximum(resistance, _NO_FORCE))


class Loaded(NamedTuple):
    """Masonry piers with their forces. A share is an array over (pier, combination, lateral case), or one number."""

    rows: Indices
    """The places of the piers among all those of the task."""
    forces: PierForces
    resistance: Resistance[Array]

    def resists_shear(self, share: Array | float) -> Mask:
        """Whether each section resists that share of its shear."""
        forces = self.forces
        return forces.shear(share) < self.resistance.shear(forces.axial, forces.moment(share))

    def holds(self, share: Array | float) -> Mask:
        """Whether both sections resist that share of their shear, and the moment that goes with it."""
        holds = self.resists_shear(share)
        if self.resistance.checks_bending:
            holds &= np.abs(self.forces.moment(share)) < self.resistance.bending(self.forces.axial)
        return np.asarray(holds.all(0))

    def capacity(self, share: Array | float) -> Array:
        """The multiple of its shear and moment at which each section gives way, under the same axial force."""
        forces, holds = self.forces, self.resists_shear(share)
        shear, moment = forces.shear(share), forces.moment(share)

        def resists(multiple: Array) -> Mask:
            return multiple * shear < self.resistance.shear(forces.axial, multiple * moment)

        most = self.resistance.shear(forces.axial, moment) / np.maximum(shear, _NO_FORCE)
        return largest(resists, holds.astype(float), np.where(holds, most, 1.0), _HALVINGS_OF_THE_CAPACITY)

    def shares(self, all_or_nothing: bool = False) -> Array:
        """The share of its shear that each pier keeps after redistribution.

        With `all_or_nothing`, no load case is cured if one is past curing. The verdict is the same, and comes sooner.
        """
        task, figures = self.resistance.task, self.resistance.figures
        least, most = 1 - figures.redistribution_down.number, 1 + figures.redistribution_up.number
        shares = np.ones(self.forces.axial.shape[1:])
        if not len(self.rows) or not task.project.analysis.redistribution or task.method == "equivalent-wall":
            return shares
        holds = self.holds(1.0)
        if holds.all() or (not (holds_least := self.holds(least)).all() and all_or_nothing):
            return shares
        levels = np.array([task.piers[row].level for row in self.rows.tolist()])
        for level in sorted(set(levels[~holds.all((1, 2))].tolist())):
            own = np.flatnonzero(levels == level)
            combinations, cases = np.nonzero(~holds[own].all(0) & holds_least[own].all(0))
            if len(cases):
                index = own[:, None], combinations, cases
                tried, has_room = self._at(*index), holds[index]
                bounds = np.where(has_room, 1.0, least), np.where(has_room, most, 1.0)
                kept = largest(tried.holds, *bounds, _HALVINGS_OF_THE_BOUNDS)
                piers = [task.piers[row] for row in self.rows[own].tolist()]
                is_rigid = task.levels[level].loads.is_rigid
                shares[index] = redistributed(piers, is_rigid, tried.forces.quake_shear[FOOT], least, kept)
        return shares

    def _at(self, piers: Indices, *cases: Any) -> "Loaded":
        resistance = replace(self.resistance, section=self.resistance.section.at((piers, 0, 0)))
        return Loaded(self.rows[piers], self.forces.at(piers, *cases), resistance)
