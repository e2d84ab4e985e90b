"""Keeps the labels of a drawing apart."""

import math
from collections.abc import Iterable

from ifc_checker.base.units import Degrees, Share
from ifc_checker.geometry.shapes import Point

_CELL = 4.0
"""Free room is kept track of in squares of this size, in the drawing's units."""
_LETTER: Share = 0.57
"""A letter's mean width, as a share of the font's size."""
_STEEPEST_TEXT: Degrees = 91
"""Text turns this far to the left at most. It is past upright, so that rounding flips no upright label."""


def width_of(text: str, size: float) -> float:
    return _LETTER * size * len(text)


def reading_angle(start: Point, end: Point) -> float:
    """The angle on paper, in degrees, of a text that runs along a line and is read from below or from the right."""
    (start_x, start_y), (end_x, end_y) = start, end
    return (math.degrees(math.atan2(end_y - start_y, end_x - start_x)) + _STEEPEST_TEXT) % 180 - _STEEPEST_TEXT


class Room:
    """The parts of a sheet that are still free."""

    def __init__(self, width: float, height: float) -> None:
        self._width, self._height = width, height
        # Each row of cells is one integer, with a bit for each cell that is taken.
        self._rows = [0] * (int(height / _CELL) + 1)

    def take(self, centre: Point, width: float, height: float, angle: float = 0.0) -> None:
        rows, bits = self._cells(*centre, *_reach(width, height, angle))
        self._rows[rows] = [row | bits for row in self._rows[rows]]

    def take_line(self, start: Point, end: Point, width: float) -> None:
        """Takes the room of a line. A slanting one is taken in short lengths, since its box is far too large."""
        (start_x, start_y), (end_x, end_y) = start, end
        across, down = end_x - start_x, end_y - start_y
        count, angle = int(min(abs(across), abs(down)) / _CELL) + 1, math.degrees(math.atan2(down, across))
        for share in ((number + 0.5) / count for number in range(count)):
            centre = (start_x + share * across, start_y + share * down)
            self.take(centre, math.hypot(across, down) / count, width, angle)

    def first_free(self, centres: Iterable[Point], width: float, height: float, angle: float = 0.0) -> Point | None:
        """The first place where a label fits, which is then taken."""
        across, down = _reach(width, height, angle)
        for x, y in centres:
            if across <= x <= self._width - across and down <= y <= self._height - down:
                rows, bits = self._cells(x, y, across, down)
                if not any(map(bits.__and__, self._rows[rows])):
                    self.take((x, y), width, height, angle)
                    return x, y
        return None

    def _cells(self, x: float, y: float, across: float, down: float) -> tuple[slice, int]:
        """The rows that a box round (x, y) covers, and the bits of its columns."""
        left, right = (round(min(max(edge, 0), self._width) / _CELL) for edge in (x - across, x + across))
        return slice(max(round((y - down) / _CELL), 0), max(round((y + down) / _CELL), 0)), (1 << right) - (1 << left)


def _reach(width: float, height: float, angle: float) -> Point:
    """Half the size of the upright box round a turned label."""
    cos, sin = abs(math.cos(math.radians(angle))), abs(math.sin(math.radians(angle)))
    return (width * cos + height * sin) / 2, (width * sin + height * cos) / 2
