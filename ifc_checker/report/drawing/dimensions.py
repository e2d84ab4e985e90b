"""Dimension lines, as both the snapshots and the SVG plans draw them."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ifc_checker.geometry.shapes import Point
from ifc_checker.report.drawing.plans import Bar, moved


class Dimension(NamedTuple):
    lines: list[tuple[Point, Point]]
    strokes: list[tuple[Point, Point]]
    """The extension lines and ticks."""
    anchor: Point
    side: Point
    """The text goes beside the anchor, on this side."""


def dimension(bars: Sequence[Bar], distance: float, tick: float) -> Dimension:
    """At a distance from the wall's face."""
    lines = []
    strokes: list[tuple[Point, Point]] = []
    for bar in bars:
        face, (x, y) = bar.thickness / 2, bar.side
        slant = ((x - y) / math.sqrt(2), (x + y) / math.sqrt(2))
        lines.append(bar.beside(face + distance))
        strokes += zip(bar.beside(face + tick / 2), bar.beside(face + distance + tick), strict=True)
        strokes += [(moved(tip, slant, -tick), moved(tip, slant, tick)) for tip in lines[-1]]
    longest = max(bars, key=lambda bar: math.dist(bar.start, bar.end))
    return Dimension(lines, strokes, longest.middle(longest.thickness / 2 + distance), longest.side)
