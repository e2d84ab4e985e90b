"""What a plan claims of a building, and what the cross-check answers."""

from collections.abc import Hashable, Iterable
from typing import Literal, NamedTuple

from shapely import Polygon

from ifc_checker.base.text import Text
from ifc_checker.geometry.axes import Axis
from ifc_checker.geometry.shapes import Shape
from ifc_checker.model.elements import Element

Check = Literal["solid", "filled", "closed", "supported", "once"]


class Block(NamedTuple):
    """A straight block that is said to be solid, such as a pier, a lintel or a bond beam."""

    key: Hashable
    """What the caller knows it by."""
    name: Text
    axis: Axis
    """Its centre line."""
    start: float
    end: float
    thickness: float
    bottom: float
    top: float
    elements: tuple[Element, ...]
    """What it is said to be built of."""
    finishes: float = 0.0
    """How much thicker the elements' bodies are said to be."""

    @property
    def shape(self) -> Polygon:
        return self.axis.band(self.start, self.end, self.thickness)

    @property
    def ids(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(element.global_id for element in self.elements))


def ids_of(blocks: Iterable[Block]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(global_id for block in blocks for global_id in block.ids))


class WallClaim(NamedTuple):
    """A straight bearing wall of one storey."""

    whole: Block
    """All of it, openings included."""
    piers: tuple[Block, ...]
    """Its solid stretches, without the blocks that it shares with cross walls."""
    openings: Shape
    """Its openings, as (position, height) on the axis of the whole."""


class SlabClaim(NamedTuple):
    key: Hashable
    element: Element
    shape: Shape
    """Its plan, without its openings."""
    thickness: float
    bottom: float
    is_heavy: bool
    """Whether it needs bearing walls or columns under it. A light roof may lie on any wall."""
    is_measured: bool
    """Whether a rule may rely on its thickness."""


class StoreyClaim(NamedTuple):
    floor: float
    top: float
    outline: Shape
    walls: tuple[WallClaim, ...]
    beams: tuple[Block, ...]
    """Its lintels and bond beams."""
    slabs: tuple[SlabClaim, ...]
    """The floors and roofs over it."""
    unmodelled: Shape
    """Where the floor or roof over it is already known not to be modelled."""
    gables: tuple[Block, ...] = ()
    """The gables and knee walls that stand on it, and the masonry that starts overhead in it."""


class BuildingClaim(NamedTuple):
    ground: float
    storeys: tuple[StoreyClaim, ...]


class Mismatch(NamedTuple):
    """A place where the solids do not bear the plan out."""

    check: Check
    level: int
    """The number of its storey, from 0."""
    shape: Shape
    height: float
    name: Text
    elements: tuple[str, ...]
    cause: Text
    """What is wrong there, and what settles it. It is the same for all places that the same step would settle."""


class Verification(NamedTuple):
    mismatches: list[Mismatch]
    thinnest: dict[Hashable, float]
    """The thinnest section of each pier and slab that is thinner than was claimed, by its key."""
