"""What a stress check yields. Coordinates are in the building's frame, and pairs are for x and for y."""

from collections.abc import Sequence
from typing import Literal, NamedTuple, get_args

from ifc_checker.analysis.piers import Pier
from ifc_checker.analysis.response import WallStresses
from ifc_checker.analysis.trace import Value
from ifc_checker.base.text import Text
from ifc_checker.base.units import Ratio
from ifc_checker.base.values import Step
from ifc_checker.geometry.shapes import Point

Finding = Value | Text
"""A number, or why it cannot be known."""

Mode = Literal["rocking", "sliding", "cracking", "crushing"]
"""How a pier gives way: it tips over its toe, slides on a bed joint, cracks diagonally, or is crushed."""
MODES: tuple[Mode, ...] = get_args(Mode)

_HIGHEST_UTILISATION: Ratio = 99.0
"""A pier may resist nothing. Its utilisation is then given as this, since a report cannot hold infinity."""


class PierCheck(NamedTuple):
    """One pier's results. Its three forces are those of the load case that governs the shear check."""

    pier: Pier
    height: float
    """The height that its stiffness is worked out with."""
    stiffness: float
    axial: float
    shear: float
    moment: float
    findings: dict[str, Finding]
    """Its demands and resistances, each under the name of its fact."""
    axial_utilisation: float | None = None
    shear_utilisation: float | None = None
    shear_mode: Mode | None = None
    """What ends its resistance to shear. It is None where that resistance is not known."""

    @property
    def bending_utilisation(self) -> float | None:
        return utilisation(self.findings.get("bending_moment"), self.findings.get("bending_resistance"))

    @property
    def governing(self) -> tuple[float, Mode | None]:
        """Its highest utilisation, and the mode of that check. The depth of compression counts only where it fails."""
        if self.shear_mode is None:
            return 0.0, None
        depth = utilisation(self.findings.get("compression_depth"), self.findings.get("balanced_depth")) or 0.0
        checks: list[tuple[float, Mode]] = [
            (self.shear_utilisation or 0.0, self.shear_mode),
            (self.axial_utilisation or 0.0, "crushing"),
            (self.bending_utilisation or 0.0, "rocking"),
            (depth if depth > 1 else 0.0, "crushing"),
        ]
        return max(checks, key=lambda check: check[0])


class StoreyCheck(NamedTuple):
    weight: float
    is_rigid: bool
    shear: tuple[float, float]
    mass_centre: Point
    stiffness_centre: Point
    piers: tuple[PierCheck, ...]
    findings: tuple[dict[str, Finding], ...]
    """The storey's own results in x and in y, each under the name of its fact."""


class StressCheck(NamedTuple):
    weight: float
    reaction: float
    """What the ground carries, which must equal the weight."""
    period: tuple[float, float] | None
    """The periods that the load is worked out with, where the code needs them."""
    base_shear: tuple[float, float]
    modes: tuple[float, ...]
    """The longest periods of the shell model. The other methods give none."""
    storeys: tuple[StoreyCheck, ...]
    trace: tuple[Step, ...]
    """The steps that lead to the storey forces."""
    stresses: Sequence[WallStresses]


class Worst(NamedTuple):
    """What decides a storey's stress rules, each under the name of its fact."""

    pier: Pier | None
    """One of its masonry piers, which stands for all."""
    of_piers: dict[str, float]
    """Each demand with its resistance, from the pier and the load case in which it uses most of that."""
    of_directions: Sequence[dict[str, Finding]]


def utilisation(demand: Finding | None, resistance: Finding | None) -> float | None:
    """Demand over resistance, or None where either is not known."""
    if not isinstance(demand, Value) or not isinstance(resistance, Value):
        return None
    is_in_range = demand.number < _HIGHEST_UTILISATION * resistance.number
    return demand.number / resistance.number if is_in_range else _HIGHEST_UTILISATION
