"""What the ledger holds."""

from typing import Literal, NamedTuple

from ifc_checker.analysis.takedown import ExtraLoad
from ifc_checker.base.text import Text
from ifc_checker.geometry.shapes import Shape
from ifc_checker.model.elements import Element, Mention
from ifc_checker.plan.result import Building

ElementUse = Literal["structure", "filling", "weight", "ignored", "unexplained"]


class Account(NamedTuple):
    """A use with its reason."""

    use: ElementUse
    reason: Text
    remedy: Text | None = None
    """What settles an unexplained element. It is None where another result already asks for that."""


class Spot(NamedTuple):
    """Where an element lies."""

    building: Building
    level: int
    """The number of its storey, from 0."""
    shape: Shape
    height: float


class Posting(NamedTuple):
    element: Element | Mention
    account: Account
    spot: Spot | None = None
    """It is given for an unexplained element whose place is known."""


class Ledger(NamedTuple):
    entries: list[Posting]
    loads: dict[Building, list[ExtraLoad]]
    """What each building carries besides its walls and members."""
