"""Where in a building something is, and what its parts are called in reports."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from ifc_checker.base.text import Text
from ifc_checker.plan.buildings import Building
from ifc_checker.plan.chains import Placed
from ifc_checker.plan.parts import Line, Opening, Stretch
from ifc_checker.plan.storeys import Storey

Direction = Literal["x", "y"]
DIRECTIONS: tuple[Direction, Direction] = ("x", "y")
NAMELESS = Text("", "")
_LONGEST_MARK = 5
_WALL = Text("wall", "duvar")


class Place(NamedTuple):
    building: Building | None
    storey: Storey | None
    name: Text
    """As in "wall X2, between P3 and P4"; empty for a whole storey or building."""
    elements: tuple[str, ...]
    """The GlobalIds of the walls concerned."""
    location: tuple[float, float, float]
    stretches: tuple[Stretch, ...] = ()
    """What to mark on the plan; none for a whole storey or building."""
    direction: Direction | None = None


def direction_of(line: Line, building: Building) -> Direction:
    return "x" if abs(line.axis.cos(building.frame)) >= abs(line.axis.sin(building.frame)) - 1e-6 else "y"


def line_names(storey: Storey, building: Building) -> dict[Line, str]:
    """X1, X2… from south to north, and Y1, Y2… from west to east."""
    names: dict[Line, str] = {}
    for direction in DIRECTIONS:
        lines = [line for line in storey.lines if direction_of(line, building) == direction]
        names |= {line: f"{direction.upper()}{number}" for number, line in enumerate(lines, 1)}
    return names


def opening_name(opening: Opening) -> Text:
    kind = Text("door", "kapı") if opening.kind == "door" else Text("window", "pencere")
    name = opening.name[:60].strip()
    # A mark such as P3 reads well as it is; a type's name needs quotes.
    name = name if len(name) <= _LONGEST_MARK else f"'{name}'"
    return Text("{kind} {name}", "{kind} {name}")(kind=kind, name=name) if name else kind


def wall_name(label: str, part: Placed, kind: Text = _WALL) -> Text:
    """With the name that the wall has in the model, since our labels are on the report's plans only."""
    name = part.piece.run.wall.name[:40].strip()
    return Text("{kind} {label}{name}", "{kind} {label}{name}")(
        kind=kind, label=label, name=f" ({name})" if name else ""
    )


def walls_of(lines: Iterable[Line]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(part.piece.run.wall.global_id for line in lines for part in line.placed))
