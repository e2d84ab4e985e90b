"""What every method of analysis yields: the piers' forces under gravity, and under unit loads at the floors."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ifc_checker.analysis.piers import Pier
from ifc_checker.analysis.takedown import StoreyLoads, Takedown
from ifc_checker.base.text import Text
from ifc_checker.base.values import UndeterminedError
from ifc_checker.geometry.shapes import Point
from ifc_checker.model.elements import Array
from ifc_checker.plan.result import Building, Line

_WEIGHTLESS = Text(
    "'{storey}' has no weight. Check the unit weights and the loads.",
    "'{storey}' katının ağırlığı yok. Birim ağırlıkları ve yükleri denetleyin.",
)


class Level(NamedTuple):
    """A storey's mass, lumped at its top. Coordinates are in the building's frame."""

    loads: StoreyLoads
    weights: Array
    """Of each of its mass points, under G + n·Q."""
    foot: float
    top: float
    centre: Point
    low: Point
    high: Point
    """The corners of the box round its walls."""

    @property
    def weight(self) -> float:
        return float(self.weights.sum())


def levels_of(building: Building, takedown: Takedown, load_shares: Sequence[float]) -> list[Level]:
    levels = []
    for storey, loads in zip(building.storeys, takedown.storeys, strict=True):
        weights = loads.masses.loads @ load_shares
        if weights.sum() <= 0:
            raise UndeterminedError(_WEIGHTLESS(storey=storey.name))
        corners = building.frame.local(np.array([one for line in storey.lines for one in line.shape.exterior.coords]))
        x, y = (weights @ loads.masses.points / weights.sum()).tolist()
        (west, south), (east, north) = corners.min(0).tolist(), corners.max(0).tolist()
        # An attic's mass lies between its eaves and its ridge.
        ridge = max(part.piece.top for line in storey.lines for part in line.placed)
        top = max(storey.top, (storey.top + ridge) / 2) if storey.is_pitched else storey.top
        levels.append(Level(loads, weights, storey.elevation, top, (x, y), (west, south), (east, north)))
    return levels


class Forces(NamedTuple):
    """Arrays over (section, pier, load). Section 0 is a pier's foot, 1 its top. Compression is positive."""

    axial: Array
    shear: Array
    moment: Array

    def under(self, loads: Array) -> "Forces":
        return Forces(self.axial @ loads, self.shear @ loads, self.moment @ loads)

    def at_foot_and_middle(self) -> "Forces":
        """Section 1 becomes mid-height, with the mean of the moments that bend the two ends against each other.

        A lightly loaded top cannot hold half of V·H, and sheds moment to the foot until both are equally eccentric.
        That eccentricity is the mean moment over the mean axial force.
        """
        signs = (1, 1, -1)
        return Forces(
            *(np.stack([foot, (foot + sign * top) / 2]) for (foot, top), sign in zip(self, signs, strict=True))
        )


class WallStresses(NamedTuple):
    line: Line
    cells: Array
    compression: Array
    shear: Array


class Response(NamedTuple):
    piers: Sequence[Pier]
    how: str
    """How a pier's share of the storey shear is found, for the trace."""
    gravity: Forces
    """Under dead, live and snow load."""
    lateral: Forces
    """Under unit loads at each level's centre of mass: a force in x, a force in y and a torque."""
    drift: Array
    """Of each pier in its plane, under the same unit loads."""
    flexibility: Array
    """The levels' displacements under the same unit loads."""
    reaction: Array
    periods: tuple[float, ...] = ()
    stresses: Callable[[Sequence[float], Array], list[WallStresses]] | None = None
    """From the shares of the gravity loads, and the lateral load cases."""
