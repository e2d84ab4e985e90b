"""One floor of a building, which may have several steps."""

from collections.abc import Sequence
from typing import NamedTuple

from ifc_checker.geometry.axes import Axis, extent
from ifc_checker.geometry.shapes import Shape, grow
from ifc_checker.geometry.tolerances import GAP
from ifc_checker.plan.result import Member, Piece
from ifc_checker.plan.tolerances import SAME_LEVEL


class Floor(NamedTuple):
    height: float
    """The height of its top; on a split level, of its main step."""
    name: str
    slabs: tuple[Member, ...]
    """Its slabs, at whatever step."""
    is_pitched: bool
    """Whether the walls on it are knee walls and gables."""

    def height_at(self, run: Piece) -> float:
        """The height of the step that a run stands on."""
        return self.height_under(run.axis, run.body, [run.bottom])

    def height_under(self, axis: Axis, body: Shape, feet: Sequence[float]) -> float:
        """The height of the step under a stretch of wall, given its plan and the heights at which its runs start."""
        steps = [slab for slab in self.slabs if not is_same_level(slab.top, self.height)]
        if not any(slab.shape.distance(body) < GAP for slab in steps):
            return self.height
        margin = grow(body, GAP)
        contacts = {
            slab: extent(axis, contact).length
            for slab in self.slabs
            if not (contact := slab.shape.intersection(margin)).is_empty
        }
        beside = [slab.top for slab, length in contacts.items() if length > max(contacts.values()) / 2]
        # A wall between two steps stands on the one that it starts from, or else on the lower.
        return min(beside, key=lambda top: (min([SAME_LEVEL, *(abs(top - foot) for foot in feet)]), top))


def is_same_level(first: float, second: float) -> bool:
    return abs(first - second) <= SAME_LEVEL
