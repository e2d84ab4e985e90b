"""What is done to a model, as plain geometry. A change means the same in every plan that is read from the model."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

from shapely import Polygon

from ifc_checker.base.units import Metres
from ifc_checker.geometry import solids
from ifc_checker.geometry.axes import Axis
from ifc_checker.geometry.intervals import Interval, length_of, middle_of, overlap
from ifc_checker.geometry.shapes import Point, box
from ifc_checker.geometry.tolerances import GAP, MILLIMETRE
from ifc_checker.model.elements import Array, OpeningKind, Solid
from ifc_checker.model.names import plain_id
from ifc_checker.plan.result import InWall, Line, Opening, Placed

MemberRole = Literal["lintel", "bond-beam", "tie-column", "raking-beam"]
MemberMaterial = Literal["concrete", "timber"]

_PAST_THE_JAMB: Metres = 0.35
"""A frame, a sill, a shutter box or the pocket of a lintel reaches no farther past its opening."""


class Slot(NamedTuple):
    """A box in the plane of a wall."""

    axis: Axis
    start: float
    end: float
    right: float
    left: float
    bottom: float
    top: float

    @property
    def stretch(self) -> Interval:
        return self.start, self.end

    @property
    def across(self) -> Interval:
        return self.right, self.left

    @property
    def heights(self) -> Interval:
        return self.bottom, self.top

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def width(self) -> float:
        return self.left - self.right

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def plan(self) -> Polygon:
        return self.axis.strip(self.start, self.end, self.right, self.left)

    @property
    def face(self) -> Polygon:
        return box(self.start, self.bottom, self.end, self.top)

    @property
    def middle(self) -> tuple[float, float, float]:
        return *self.axis.point(middle_of(self.stretch), middle_of(self.across)), middle_of(self.heights)

    def along(self, shape: Sequence[Solid]) -> Interval:
        """How far some solids reach along its axis."""
        return solids.offsets(shape, Axis(self.axis.x, self.axis.y, self.axis.uy, -self.axis.ux))

    def holds(self, shape: Sequence[Solid]) -> bool:
        """Whether something stands in it, as a window does in its opening."""
        if not shape or not self.bottom - GAP < middle_of(heights := solids.heights_of(shape)) < self.top + GAP:
            return False
        along = self.along(shape)
        return (
            self.start < middle_of(along) < self.end
            and overlap(solids.offsets(shape, self.axis), self.across) > -GAP
            and self.takes_in(along, heights)
        )

    def takes_in(self, stretch: Interval, heights: Interval, margin: float = _PAST_THE_JAMB) -> bool:
        pairs = (stretch, self.stretch), (heights, self.heights)
        return all(low > first - margin and high < last + margin for (low, high), (first, last) in pairs)

    def lies_on(self, line: Line) -> bool:
        x, y, z = self.middle
        (right, left), position = line.faces, line.axis.along((x, y))
        return (
            self.axis.is_parallel_to(line.axis)
            and right - GAP < line.axis.offset((x, y)) < left + GAP
            and line.start - GAP < position < line.end + GAP
            and line.floor < z < max(line.ceiling, *(part.piece.top for part in line.placed)) + GAP
        )


def core_slot(line: Line, stretch: Interval, heights: Interval) -> Slot:
    """A box that is as wide as the thickest masonry on a stretch of a line."""
    part = max(line.pieces_on(*stretch), key=lambda part: round(part.thickness, 3))
    return Slot(line.axis, *stretch, part.offset - part.thickness / 2, part.offset + part.thickness / 2, *heights)


def opening_slot(line: Line, opening: Opening) -> Slot:
    return Slot(line.axis, *opening.stretch, *line.faces, opening.sill, opening.head)


def member_slot(line: Line, member: InWall) -> Slot:
    return Slot(line.axis, *member.stretch, *member.across, *member.member.heights)


def wall_ids(parts: Sequence[Placed]) -> tuple[str, ...]:
    """The GlobalIds of the walls of some pieces, with the leaves beside them and their copies in other files."""
    walls = [piece.wall for part in parts for piece in (part.piece, *part.facings)]
    ids = (one for wall in walls for one in (wall.global_id, *(copy.element.global_id for copy in wall.copies)))
    return tuple(dict.fromkeys(map(plain_id, ids)))


@dataclass(frozen=True)
class OpeningChange:
    old: Slot
    new: Slot | None
    """It is None where the opening is closed."""
    walls: tuple[str, ...]
    kind: OpeningKind

    @property
    def narrowing(self) -> float:
        return self.old.length - self.new.length if self.new else 0.0

    @property
    def shift(self) -> float:
        """How far it moves along its axis, beyond what its narrowing explains."""
        moves = (self.new.start - self.old.start, self.new.end - self.old.end) if self.new else (0.0, 0.0)
        return min(moves, key=abs) if min(moves) > MILLIMETRE or max(moves) < -MILLIMETRE else 0.0


@dataclass(frozen=True)
class MemberChange:
    role: MemberRole
    walls: tuple[str, ...]
    new: Slot | None
    """It is None where the member is removed."""
    material: MemberMaterial = "concrete"
    """That of a new member. One that is there keeps its own."""
    member: str = ""
    """The GlobalId of a member that is there already."""
    copies: tuple[str, ...] = ()
    """The GlobalIds of the same member in other files."""
    old: Slot | None = None
    keeps_plan: bool = False
    """Whether only its underside drops, whatever its plan is."""
    profile: tuple[Point, ...] = ()
    """Its outline in the wall's plane, where it is no rectangle. The last two corners are those of its top."""

    @property
    def slot(self) -> Slot:
        slot = self.new or self.old
        assert slot is not None
        return slot

    @property
    def length(self) -> float:
        """Along the member itself, whether that is upright, level or raking."""
        if self.profile:
            return math.dist(*self.profile[-2:])
        return self.slot.height if self.role == "tie-column" else self.slot.length

    @property
    def depth(self) -> float:
        """Its size in the wall's plane, square to its length."""
        return (Polygon(self.profile) if self.profile else self.slot.face).area / self.length


def of_member(role: MemberRole, line: Line, member: InWall) -> MemberChange:
    """The change that removes a member. Given a new slot, it reshapes it instead."""
    element = member.member.element
    copies = tuple(plain_id(copy.element.global_id) for copy in element.copies)
    slot, walls = member_slot(line, member), wall_ids(line.placed)
    return MemberChange(role, walls, None, member=plain_id(element.global_id), copies=copies, old=slot)


@dataclass(frozen=True)
class Thickening:
    core: Slot
    walls: tuple[str, ...]
    """They include the leaves beside the wall, which move with its face, and its beams and ties."""
    material: str
    """The name of the layer that grows."""
    right: float
    left: float
    """What is added on each side."""
    is_demanded: bool = False
    """Whether a rule on the wall's own thickness asks for it, so that it cannot be taken back."""

    @property
    def slot(self) -> Slot:
        return self.core._replace(right=self.core.right - self.right, left=self.core.left + self.left)

    def continues(self, other: "Thickening") -> bool:
        """Whether both are to the same wall, though perhaps in different storeys."""
        shared = self.core.plan.intersection(other.core.plan).area
        return shared > min(self.core.plan.area, other.core.plan.area) / 2 and not set(self.walls).isdisjoint(
            other.walls
        )

    @property
    def added(self) -> float:
        return length_of(self.slot.across) - self.core.width


@dataclass(frozen=True)
class NewWall:
    slot: Slot
    door: Slot
    walls: tuple[str, ...]
    """The wall whose masonry it is built of."""
    material: str
    load_bearing: bool | None


@dataclass(frozen=True)
class NewDoorway:
    """A way into a room whose own door cannot stay."""

    slot: Slot
    walls: tuple[str, ...]


WallChange = Thickening | NewWall | NewDoorway
"""These are made first, and the rest is fitted to the plan that they give."""
Change = WallChange | OpeningChange | MemberChange


def seen_from(change: Change, matrix: Array) -> Change:
    """The change in the coordinates of another file, to which the matrix leads."""
    rise = float(matrix[2, -1])

    def moved(slot: Slot) -> Slot:
        x, y, *_ = (matrix @ (slot.axis.x, slot.axis.y, 0.0, 1.0)).tolist()
        ux, uy, *_ = (matrix @ (slot.axis.ux, slot.axis.uy, 0.0, 0.0)).tolist()
        return slot._replace(axis=Axis(x, y, ux, uy), bottom=slot.bottom + rise, top=slot.top + rise)

    slots: dict[str, Any] = {name: moved(value) for name, value in vars(change).items() if isinstance(value, Slot)}
    return replace(change, **slots)
