"""A wall line's elevation: its openings, lintels, bond beams and tie-columns, dimensioned."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from markupsafe import Markup

from ifc_checker.base.text import quantity
from ifc_checker.geometry.shapes import Point, polygons
from ifc_checker.plan.result import Line, Stretch
from ifc_checker.report.html.labels import Room, width_of
from ifc_checker.report.html.svg import Paper, figure, tag, text

WIDTH = 760


def rectangle(start: float, bottom: float, end: float, top: float) -> list[Point]:
    return [(start, bottom), (end, bottom), (end, top), (start, top)]


def masonry(line: Line) -> list[list[Sequence[float]]]:
    return [list(ring.coords) for part in polygons(line.elevation) for ring in (part.exterior, *part.interiors)]


def heights(line: Line) -> tuple[float, float]:
    tops = [line.wall_top, *(beam.bottom + beam.depth for beam in line.bond_beams)]
    if line.elevation.is_empty:
        return line.floor, max(tops)
    return min(line.floor, line.elevation.bounds[1]), max(*tops, line.elevation.bounds[3])


def elevation_svg(
    line: Line, name: str, cross_walls: dict[int, str], flags: Sequence[tuple[int, str, Stretch]]
) -> Markup:
    """`cross_walls` names the junctions; a flag is a finding's number, kind and place."""
    bottom, top = heights(line)
    scale = min((WIDTH - 110) / (line.end - line.start), 170 / max(top - bottom, 1.0))
    paper = Paper((line.start + line.end - WIDTH / scale) / 2, top + 22 / scale, scale)
    base = paper.at((0.0, bottom))[1]
    lintels = {opening.lintel.member for opening in line.openings if opening.lintel and not opening.lintel.is_bond_beam}
    beams = [one for one in line.beams if one.member in lintels]
    lanes = list(_flags(paper, flags, base + 40))
    parts = [
        paper.draw(masonry(line), "masonry"),
        paper.draw((rectangle(one.start, one.sill, one.end, one.head) for one in line.openings), "hole"),
        paper.draw((rectangle(one.start, line.floor, one.end, line.wall_top) for one in line.tie_columns), "tie"),
        paper.draw((rectangle(b.start, b.bottom, b.end, b.bottom + b.depth) for b in line.bond_beams), "bond-beam"),
        paper.draw((rectangle(b.start, b.member.bottom, b.end, b.member.top) for b in beams), "lintel"),
        paper.draw(
            ([(face, bottom), (face, top)] for one in line.crossings for face in (one.before, one.after)),
            "cross-wall",
            False,
        ),
        *_cross_wall_names(line, paper, cross_walls),
        *_opening_names(line, paper),
        *_dimensions(line, paper, base + 22),
        *(flag for flag, _ in lanes),
    ]
    return figure(parts, WIDTH, max([base + 34, *(low + 12 for _, low in lanes)]), name, "elevation")


def _cross_wall_names(line: Line, paper: Paper, names: dict[int, str]) -> Iterator[Markup]:
    room = Room(WIDTH, 24)
    for crossing in line.crossings:
        name, x = names[crossing.node], paper.at((crossing.position, 0.0))[0]
        width = width_of(name, 10.5) + 4
        if centre := room.first_free([(x, 12), (x + width, 12)], width, 10):
            yield text(name, centre, "share")


def _opening_names(line: Line, paper: Paper) -> Iterator[Markup]:
    for opening in line.openings:
        x, y = paper.at(((opening.start + opening.end) / 2, (opening.sill + opening.head) / 2))
        letters = int((opening.end - opening.start) * paper.scale / width_of("n", 10.5))
        name = opening.name if len(opening.name) <= letters else opening.name[: max(letters - 1, 0)] + "…"
        if letters >= 2 and (name == opening.name or letters >= 5):
            yield text(name, (x, y - 7), "opening-name")
        if letters >= 6:
            yield text(f"h {quantity(opening.head - opening.sill, 'm')[:-2]}", (x, y + 7), "share")


def _dimensions(line: Line, paper: Paper, level: float) -> Iterator[Markup]:
    stops = sorted({round(tip, 4) for tip in (line.start, line.end, *(jamb for gap in line.gaps for jamb in gap))})
    xs = [paper.at((stop, 0.0))[0] for stop in stops]
    (side, low), (_, high) = paper.at((line.end, line.floor)), paper.at((line.end, line.floor + line.clear_height))
    ticks = [*((x, level) for x in xs), (side + 26, low), (side + 26, high)]
    path = f"M{xs[0]:.1f},{level:.1f}H{xs[-1]:.1f}M{side + 26:.1f},{low:.1f}V{high:.1f}"
    yield tag("path", d=path + "".join(f"M{x - 3:.1f},{y + 3:.1f}l6,-6" for x, y in ticks), kind="chain")
    yield text(quantity(line.clear_height, "m"), (side + 17, (low + high) / 2), "share", -90)
    room = Room(WIDTH, level + 20)
    for (start, end), (left, right) in zip(pairwise(stops), pairwise(xs), strict=True):
        length = quantity(end - start, "m")[:-2]
        places = [((left + right) / 2, level + way) for way in (-8, 8)]
        if centre := room.first_free(places, width_of(length, 10.5), 9):
            yield text(length, centre, "share")


def _flags(paper: Paper, flags: Sequence[tuple[int, str, Stretch]], level: float) -> Iterator[tuple[Markup, float]]:
    """Each under its stretch of the wall, with the height at which it lies."""
    room = Room(WIDTH, level + 20 * len(flags))
    numbers: dict[tuple[str, Stretch], list[str]] = {}
    for number, kind, stretch in flags:
        numbers.setdefault((kind, stretch), []).append(str(number))
    for (kind, stretch), listed in sorted(numbers.items(), key=lambda entry: entry[0][1].length):
        left, right, label = paper.at((stretch.start, 0))[0], paper.at((stretch.end, 0))[0], ", ".join(listed)
        width = width_of(label, 12) + 10
        places = [((left + right) / 2, level + 4 + 20 * lane) for lane in range(len(flags))]
        x, y = room.first_free(places, max(right - left, width), 16) or places[0]
        parts = [
            tag("path", d=f"M{left:.1f},{y - 5:.1f}v10m0,-5H{right:.1f}m0,-5v10", kind="dimension"),
            tag(
                "rect",
                x=x - width / 2,
                y=y - 8.5,
                width=width,
                height=17,
                rx=8.5 if kind == "fail" else 1,
                kind="badge",
            ),
            text(label, (x, y), "number"),
        ]
        yield tag("g", parts, kind=kind), y
