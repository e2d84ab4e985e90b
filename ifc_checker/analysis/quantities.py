"""What formulas are written with: the kinds of quantity, each with its unit, and a few functions.

The unit is the one that a trace shows. mypy checks that each quantity is a number or an array, but not its unit.
"""

from functools import reduce
from typing import Annotated, TypeAlias

import numpy as np

from ifc_checker.base.units import MetresPerSquareSecond, Ratio
from ifc_checker.model.elements import Array, Mask

GRAVITY: MetresPerSquareSecond = 9.81
"""It turns a weight in kN into a mass in tonnes."""
KPA_PER_MPA: Ratio = 1000
"""It turns a stress in MPa into kN/m². Formulas write the 1000 out, since their text is shown."""

Quantity: TypeAlias = float | Array
"""A number, or an array of them to go through many load cases at once."""

Unitless: TypeAlias = Annotated[Quantity, ""]
Length: TypeAlias = Annotated[Quantity, "m"]
Area: TypeAlias = Annotated[Quantity, "m²"]
SecondMoment: TypeAlias = Annotated[Quantity, "m⁴"]
BarArea: TypeAlias = Annotated[Quantity, "mm²"]
Force: TypeAlias = Annotated[Quantity, "kN"]
Moment: TypeAlias = Annotated[Quantity, "kNm"]
Stress: TypeAlias = Annotated[Quantity, "MPa"]
Stiffness: TypeAlias = Annotated[Quantity, "kN/m"]
Period: TypeAlias = Annotated[Quantity, "s"]
Acceleration: TypeAlias = Annotated[Quantity, "g"]


def least(*quantities: Quantity) -> Quantity:
    return reduce(np.minimum, quantities)


def greatest(*quantities: Quantity) -> Quantity:
    return reduce(np.maximum, quantities)


def absolute(quantity: Quantity) -> Quantity:
    # The built-in abs would leave mypy with no type for the result.
    return np.abs(quantity)


def sqrt(quantity: Quantity) -> Quantity:
    return np.sqrt(quantity)


def where(condition: bool | Mask, if_so: Quantity, if_not: Quantity) -> Quantity:
    return np.where(condition, if_so, if_not)
