"""Keeps the labels of a drawing apart."""

import math
from collections.abc import Iterable

from ifc_checker.plan.geometry import Point

_CELL = 4.0
_LETTER = 0.57
"""A letter's mean width, as a share of the font's size."""


def width_of(text: str, size: float) -> float:
    return _LETTER * size * len(text)


def reading_angle(start: Point, end: Point) -> float:
    """On paper, in degrees: along a line, to be read from below or from the right."""
    return (math.degrees(math.atan2(end[1] - start[1], end[0] - start[0])) + 91) % 180 - 91


class Room:
    """The parts of a sheet that are still free."""

    def __init__(self, width: float, height: float) -> None:
        self._size = (width, height)
        # Each row of cells is one integer, with a bit for each cell that is taken.
        self._rows = [0] * (int(height / _CELL) + 1)

    def take(self, points: Iterable[Point]) -> None:
        rows, bits = self._cells(points)
        for row in rows:
            self._rows[row] |= bits

    def take_line(self, start: Point, end: Point, width: float) -> None:
        """A slanting line is taken in short lengths, since its box would cover far more than it does."""
        across, down = end[0] - start[0], end[1] - start[1]
        count, angle = int(min(abs(across), abs(down)) / _CELL) + 1, math.degrees(math.atan2(down, across))
        for share in ((number + 0.5) / count for number in range(count)):
            centre = (start[0] + share * across, start[1] + share * down)
            self.take(box_at(centre, math.hypot(across, down) / count, width, angle))

    def is_free(self, points: list[Point]) -> bool:
        if not all(0 <= x <= self._size[0] and 0 <= y <= self._size[1] for x, y in points):
            return False
        rows, bits = self._cells(points)
        return not any(self._rows[row] & bits for row in rows)

    def first_free(self, centres: Iterable[Point], width: float, height: float, angle: float = 0.0) -> Point | None:
        for centre in centres:
            if self.is_free(corners := box_at(centre, width, height, angle)):
                self.take(corners)
                return centre
        return None

    def _cells(self, points: Iterable[Point]) -> tuple[range, int]:
        xs, ys = zip(*points, strict=True)
        left, right = (round(min(max(x, 0), self._size[0]) / _CELL) for x in (min(xs), max(xs)))
        rows = range(max(round(min(ys) / _CELL), 0), min(round(max(ys) / _CELL), len(self._rows)))
        return rows, (1 << right) - (1 << left)


def box_at(centre: Point, width: float, height: float, angle: float) -> list[Point]:
    """Two opposite corners of the upright box round a turned label."""
    cos, sin = abs(math.cos(math.radians(angle))), abs(math.sin(math.radians(angle)))
    x, y = (width * cos + height * sin) / 2, (width * sin + height * cos) / 2
    return [(centre[0] - x, centre[1] - y), (centre[0] + x, centre[1] + y)]
