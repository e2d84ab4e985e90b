"""The catalogue: the units, mortars, sizes and bars that a proposal may use."""

import math
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field, ValidationError, model_validator

from ifc_checker.base.errors import InputError
from ifc_checker.base.files import MAX_TOML_BYTES, parse_toml, read_bytes
from ifc_checker.base.units import Count
from ifc_checker.base.validation import Table, explain, require_known_format
from ifc_checker.geometry.tolerances import MILLIMETRE
from ifc_checker.model.project import BarAreas, Section, Strength, TypeName

SHIPPED_CATALOGUE = Path(__file__).with_name("catalogue.toml")
BarKey = Literal["tie_column_bars", "end_bars", "horizontal_bars", "vertical_bars", "groove_bars"]
SPREAD_BARS: tuple[BarKey, ...] = ("horizontal_bars", "vertical_bars")
"""These lie at a spacing, and their areas are for each metre."""
_TENTHS: Count = 10
"""An area is rounded down to a tenth of a mm², so that the project file never claims more than is built."""
_MOST_IN_A_JOINT: Count = 2
"""A bed joint has room for so many bars, with mortar round them."""
_THICKEST_IN_A_JOINT: Count = 8
"""A bar of more millimetres leaves no cover in a bed joint."""


class BarSet(Table):
    count: int = Field(ge=1, le=16)
    diameter: int = Field(ge=4, le=32, description="In mm.")
    spacing: int | None = Field(None, ge=50, le=600, description="In mm. TBDY 11.5.7 allows no more than 600.")

    @property
    def area(self) -> float:
        """In mm², or with a spacing in mm² per m."""
        together = self.count * math.pi * (self.diameter / 2) ** 2
        return math.floor(_TENTHS * together * (1 / (self.spacing * MILLIMETRE) if self.spacing else 1)) / _TENTHS

    @property
    def label(self) -> str:
        return f"{self.count if self.count > 1 else ''}φ{self.diameter}{f'/{self.spacing}' if self.spacing else ''}"

    @property
    def fits_a_bed_joint(self) -> bool:
        return self.count <= _MOST_IN_A_JOINT and self.diameter <= _THICKEST_IN_A_JOINT


class Cage(Table):
    beam_bars: BarSet
    stirrups: BarSet


class Stock(Table):
    format: Literal[1] = 1
    units: list[Strength]
    mortars: list[Strength]
    steels: list[Annotated[float, Field(ge=200, le=700)]]
    size_step: float = Field(ge=0.01, le=0.2)
    lintel_depth: Section
    lintel_bearing: Section
    bond_beam_depth: Section
    tie_depth: Section
    post_depth: Section
    added_thickness: float = Field(ge=0, le=1)
    strongest_unit: dict[TypeName, Annotated[float, Field(ge=0)]]
    bars: dict[BarKey, list[BarSet]]
    cage: Cage

    @model_validator(mode="after")
    def _bars_can_be_given(self) -> "Stock":
        if self.cage.stirrups.spacing is None:
            raise ValueError("cage.stirrups: give a spacing.")
        for key, sets in self.bars.items():
            for bars in sets:
                if (bars.spacing is None) == (key in SPREAD_BARS):
                    raise ValueError(
                        f"bars.{key}: {bars.label} {'needs a' if key in SPREAD_BARS else 'takes no'} spacing."
                    )
                try:
                    BarAreas.model_validate({key: bars.area})
                except ValidationError as error:
                    raise ValueError(f"bars.{explain(error)}") from None
        return self

    def sizes(self, least: float, most: float) -> list[float]:
        """From the least size up, in whole steps."""
        count = math.floor(round((most - least) / self.size_step, 6))
        return [round(least + number * self.size_step, 3) for number in range(max(count, 0) + 1)]

    def units_of(self, type_name: str) -> list[float]:
        return sorted(unit for unit in self.units if unit <= self.strongest_unit.get(type_name, math.inf))

    def bars_of(self, key: BarKey, area: float) -> BarSet | None:
        """The bars that have an area, if the catalogue lists any."""
        return next((bars for bars in self.bars.get(key, ()) if bars.area == area), None)


def load_stock(path: Path | None) -> Stock:
    """What a user's catalogue leaves out is taken from the shipped one, key by key and table by table."""
    tables = parse_toml(read_bytes(SHIPPED_CATALOGUE, MAX_TOML_BYTES), SHIPPED_CATALOGUE)
    own = parse_toml(read_bytes(path, MAX_TOML_BYTES), path) if path else {}
    require_known_format(own, str(path))
    for key, value in own.items():
        tables[key] = tables[key] | value if isinstance(value, dict) and isinstance(tables.get(key), dict) else value
    try:
        return Stock.model_validate(tables)
    except ValidationError as error:
        raise InputError(f"{path}: {explain(error)}") from None
