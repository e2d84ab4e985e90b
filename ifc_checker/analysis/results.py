"""What a stress check yields. Coordinates are in the building's frame."""

from collections.abc import Sequence
from typing import NamedTuple

from ifc_checker.analysis.formula import Value
from ifc_checker.analysis.piers import Pier
from ifc_checker.analysis.response import WallStresses
from ifc_checker.base.text import Text
from ifc_checker.base.values import Step
from ifc_checker.geometry.shapes import Point

Finding = Value | Text
"""A number, or why it cannot be known."""
_MOST_SHOWN = 99.0


class PierCheck(NamedTuple):
    pier: Pier
    height: float
    """The one that its stiffness is worked out with."""
    stiffness: float
    axial: float
    shear: float
    moment: float
    """The three forces of the case that governs the shear check."""
    findings: dict[str, Finding]
    """By the name of the fact."""
    axial_utilisation: float | None = None
    shear_utilisation: float | None = None


class StoreyCheck(NamedTuple):
    weight: float
    is_rigid: bool
    shear: tuple[float, float]
    mass_centre: Point
    stiffness_centre: Point
    piers: tuple[PierCheck, ...]
    findings: tuple[dict[str, Finding], ...]
    """For x and for y, by the name of the fact."""


class StressCheck(NamedTuple):
    weight: float
    reaction: float
    period: tuple[float, float] | None
    base_shear: tuple[float, float]
    modes: tuple[float, ...]
    storeys: tuple[StoreyCheck, ...]
    trace: tuple[Step, ...]
    stresses: Sequence[WallStresses]


def utilisation(demand: Finding | None, resistance: Finding | None) -> float | None:
    if not isinstance(demand, Value) or not isinstance(resistance, Value):
        return None
    return demand / resistance if demand < _MOST_SHOWN * resistance else _MOST_SHOWN


def steps_of(values: Sequence[Value]) -> tuple[Step, ...]:
    return tuple(dict.fromkeys(step for value in values for step in value.steps))
