"""The units of thresholds. Each named threshold is annotated with one of them."""

from typing import TypeAlias

Metres: TypeAlias = float
SquareMetres: TypeAlias = float
Degrees: TypeAlias = float
Radians: TypeAlias = float
CubicMetres: TypeAlias = float
KilonewtonsPerCubicMetre: TypeAlias = float
Share: TypeAlias = float
"""A part of a whole, from 0 to 1."""
Ratio: TypeAlias = float
"""One quantity over another of the same unit."""
Count: TypeAlias = int
Decimals: TypeAlias = int
"""The number of decimal places that a value is rounded to."""
Kilonewtons: TypeAlias = float
KilonewtonsPerMetre: TypeAlias = float
MetresPerSquareSecond: TypeAlias = float
SquareSeconds: TypeAlias = float
