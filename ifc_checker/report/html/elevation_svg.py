"""A wall line's elevation: its openings, lintels, bond beams and tie-columns, dimensioned."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from markupsafe import Markup

from ifc_checker.base.text import quantity
from ifc_checker.base.units import Count, Decimals, Metres
from ifc_checker.geometry.intervals import Interval, middle_of
from ifc_checker.geometry.shapes import Point, box_round, polygons
from ifc_checker.plan.result import Line, Stretch
from ifc_checker.report.digest import grouped
from ifc_checker.report.html.labels import Room, width_of
from ifc_checker.report.html.svg import Paper, figure, tag, text

WIDTH = 760
_LOWEST_WALL: Metres = 1.0
"""A lower wall is drawn to the scale of one of this height, and not blown up to fill the figure."""
_SAME_STOP: Decimals = 4
"""Ends and jambs that agree to a tenth of a millimetre are one stop of the dimension chain."""
_SHORTEST_WHOLE_NAME: Count = 2
_SHORTEST_CUT_NAME: Count = 5
_HEIGHT_LABEL: Count = 6
"""An opening must be so many letters wide to hold its whole name, a shortened one, or a height such as "h 1.20"."""


class WallFlag(NamedTuple):
    """A numbered finding on an elevation."""

    number: int
    kind: str
    stretch: Stretch


def rectangle(stretch: Interval, bottom: float, top: float) -> list[Point]:
    start, end = stretch
    return [(start, bottom), (end, bottom), (end, top), (start, top)]


def masonry(line: Line) -> list[list[Sequence[float]]]:
    """The outlines of a line's masonry and of its holes, as (position, height)."""
    return [list(ring.coords) for part in polygons(line.elevation) for ring in (part.exterior, *part.interiors)]


def heights(line: Line) -> Interval:
    """The lowest and highest level that the drawing of a line must show."""
    tops = [line.wall_top, *(beam.bottom + beam.depth for beam in line.bond_beams)]
    if line.elevation.is_empty:
        return line.floor, max(tops)
    box = box_round(line.elevation)
    return min(line.floor, box.bottom), max(*tops, box.top)


def elevation_svg(line: Line, name: str, cross_walls: dict[int, str], flags: Sequence[WallFlag]) -> Markup:
    """Draws a line's elevation. `cross_walls` has the names of the walls that it meets, by the junction's number."""
    bottom, top = heights(line)
    scale = min((WIDTH - 110) / line.length, 170 / max(top - bottom, _LOWEST_WALL))
    paper = Paper(left=(line.start + line.end - WIDTH / scale) / 2, top=top + 22 / scale, scale=scale)
    base = paper.y(bottom)
    lintels = {opening.lintel.member for opening in line.openings if opening.lintel and not opening.lintel.is_bond_beam}
    holes = (rectangle(opening.stretch, opening.sill, opening.head) for opening in line.openings)
    ties = (rectangle(column.stretch, line.floor, line.wall_top) for column in line.tie_columns)
    bond_beams = (rectangle(beam.stretch, beam.bottom, beam.bottom + beam.depth) for beam in line.bond_beams)
    lintel_beams = (rectangle(beam.stretch, *beam.member.heights) for beam in line.beams if beam.member in lintels)
    cross_faces = ([(face, bottom), (face, top)] for crossing in line.crossings for face in crossing.stretch)
    drawn_flags = list(_flags(paper, flags, base + 40))
    parts = [
        paper.draw(masonry(line), "masonry"),
        paper.draw(holes, "hole"),
        paper.draw(ties, "tie"),
        paper.draw(bond_beams, "bond-beam"),
        paper.draw(lintel_beams, "lintel"),
        paper.draw(cross_faces, "cross-wall", closed=False),
        *_cross_wall_names(line, paper, cross_walls),
        *_opening_names(line, paper),
        *_dimensions(line, paper, base + 22),
        *(flag for flag, _ in drawn_flags),
    ]
    return figure(parts, WIDTH, max([base + 34, *(level + 12 for _, level in drawn_flags)]), name, "elevation")


def _cross_wall_names(line: Line, paper: Paper, names: dict[int, str]) -> Iterator[Markup]:
    room = Room(WIDTH, 24)
    for crossing in line.crossings:
        name, x = names[crossing.node], paper.x(crossing.position)
        width = width_of(name, 10.5) + 4
        if centre := room.first_free([(x, 12), (x + width, 12)], width, 10):
            yield text(name, centre, "share")


def _opening_names(line: Line, paper: Paper) -> Iterator[Markup]:
    for opening in line.openings:
        x, y = paper.x(middle_of(opening.stretch)), paper.y((opening.sill + opening.head) / 2)
        letters = int((opening.end - opening.start) * paper.scale / width_of("n", 10.5))
        name = opening.name if len(opening.name) <= letters else opening.name[: max(letters - 1, 0)] + "…"
        if letters >= (_SHORTEST_WHOLE_NAME if name == opening.name else _SHORTEST_CUT_NAME):
            yield text(name, (x, y - 7), "opening-name")
        if letters >= _HEIGHT_LABEL:
            yield text(f"h {_without_unit(opening.head - opening.sill)}", (x, y + 7), "share")


def _dimensions(line: Line, paper: Paper, level: float) -> Iterator[Markup]:
    """Draws the chain of piers and openings at a level under the wall, and the clear height to its right."""
    jambs = (jamb for gap in line.gaps for jamb in gap)
    stops = sorted({round(position, _SAME_STOP) for position in (*line.stretch, *jambs)})
    xs = [paper.x(stop) for stop in stops]
    side, low, high = paper.x(line.end), paper.y(line.floor), paper.y(line.floor + line.clear_height)
    ticks = [*((x, level) for x in xs), (side + 26, low), (side + 26, high)]
    path = f"M{min(xs):.1f},{level:.1f}H{max(xs):.1f}M{side + 26:.1f},{low:.1f}V{high:.1f}"
    yield tag("path", d=path + "".join(f"M{x - 3:.1f},{y + 3:.1f}l6,-6" for x, y in ticks), kind="chain")
    yield text(quantity(line.clear_height, "m"), (side + 17, (low + high) / 2), "share", angle=-90)
    room = Room(WIDTH, level + 20)
    for (start, end), (left, right) in zip(pairwise(stops), pairwise(xs), strict=True):
        length = _without_unit(end - start)
        places = [((left + right) / 2, level + way) for way in (-8, 8)]
        if centre := room.first_free(places, width_of(length, 10.5), 9):
            yield text(length, centre, "share")


def _without_unit(length: float) -> str:
    return quantity(length, "m").removesuffix(" m")


def _flags(paper: Paper, flags: Sequence[WallFlag], level: float) -> Iterator[tuple[Markup, float]]:
    """Draws the flags under their stretches, from a level down and the shortest first. Each comes with its level."""
    room = Room(WIDTH, level + 20 * len(flags))
    shortest_first = sorted(flags, key=lambda flag: flag.stretch.length)
    for (kind, stretch), alike in grouped(shortest_first, lambda flag: (flag.kind, flag.stretch)).items():
        left, right = paper.x(stretch.start), paper.x(stretch.end)
        label = ", ".join(str(flag.number) for flag in alike)
        width, rounding = width_of(label, 12) + 10, 8.5 if kind == "fail" else 1
        places = [((left + right) / 2, level + 4 + 20 * lane) for lane in range(len(flags))]
        x, y = room.first_free(places, max(right - left, width), 16) or places[0]
        parts = [
            tag("path", d=f"M{left:.1f},{y - 5:.1f}v10m0,-5H{right:.1f}m0,-5v10", kind="dimension"),
            tag("rect", x=x - width / 2, y=y - 8.5, width=width, height=17, rx=rounding, kind="badge"),
            text(label, (x, y), "number"),
        ]
        yield tag("g", parts, kind=kind), y
