"""The size of a unit."""

from ifc_checker.ifc.attributes import WRAPPED_VALUE
from ifc_checker.ifc.entities import Entity

_PREFIXES = {None: 1.0, "KILO": 1e3, "HECTO": 1e2, "DECA": 10.0, "DECI": 0.1, "CENTI": 0.01, "MILLI": 0.001}
_MOST_CONVERSIONS = 5
"""A unit is followed through so many definitions at most, since those of a damaged file may run in a circle."""


def in_si_units(unit: Entity) -> float | None:
    """A unit in metres or radians, or None where its definitions lead to neither."""
    scale = 1.0
    for _ in range(_MOST_CONVERSIONS):
        if unit.is_a("IfcSIUnit"):
            return scale * _PREFIXES[unit.Prefix]
        scale *= unit.ConversionFactor.ValueComponent[WRAPPED_VALUE]
        unit = unit.ConversionFactor.UnitComponent
    return None
