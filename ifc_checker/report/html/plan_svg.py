"""A storey's plan: walls, piers by utilisation, findings and centres."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from markupsafe import Markup

from ifc_checker.geometry.shapes import Point
from ifc_checker.plan.result import Line, Stretch
from ifc_checker.report import digest
from ifc_checker.report.drawing.dimensions import dimension
from ifc_checker.report.drawing.marks import Mark
from ifc_checker.report.drawing.plans import Bar, PlanDrawing, moved
from ifc_checker.report.findings import PierRow, Result, StoreyRow
from ifc_checker.report.html.labels import Room, reading_angle, width_of
from ifc_checker.report.html.svg import Paper, figure, tag, text
from ifc_checker.report.wording import Wording

WIDTH = 760
_MARGIN = 84
_TALLEST = 520
_LANE = 23
_MOST_WITH_LIMITS = 12
BANDS = (0.5, 0.8, 1.0)
"""Of utilisation; above the last a pier is overloaded."""


class Flag(NamedTuple):
    """A numbered finding on the plan."""

    row: str
    number: int
    result: Result
    mark: Mark


def utilisation(pier: PierRow) -> float | None:
    return max((one for one in (pier.axial_utilisation, pier.shear_utilisation) if one is not None), default=None)


def percent(share: float | None) -> str:
    """Rounded up, so that an overloaded pier never reads 100 %."""
    if share is None:
        return "–"
    return f"{math.ceil(round(100 * share, 4))}%" if share < 10 else ">999%"


class PlanSvg:
    def __init__(self, plan: PlanDrawing, words: Wording) -> None:
        self.plan, self.words, box = plan, words, plan.bounds
        scale = min((WIDTH - 2 * _MARGIN) / max(box.width, 4.0), _TALLEST / max(box.height, 4.0))
        self.height = box.height * scale + 2 * _MARGIN
        self.paper = Paper(box.centre[0] - WIDTH / 2 / scale, box.top + _MARGIN / scale, scale)
        self.room = Room(WIDTH, self.height)
        self.has_shared_spots = False

    def outline(self, mark: Mark) -> str:
        """The path that is lit when a result is chosen."""
        if mark.bars:
            return self.paper.path(bar.ring for bar in mark.bars)
        return self.paper.path([self._square(mark.spot)] if mark.spot else self.plan.floor)

    def render(self, name: str, flags: Sequence[Flag], loads: Sequence[StoreyRow], walls: dict[Line, str]) -> Markup:
        plan, paper = self.plan, self.paper
        for bars in plan.walls.values():
            for bar in bars:
                self.room.take_line(paper.at(bar.start), paper.at(bar.end), bar.thickness * paper.scale)
        piers = _most_loaded(loads)
        # Labels get room in the order of their weight; they are drawn in another.
        scale_bar, centres, marks = self._scale_bar(), list(self._centres(loads)), list(self._flags(flags))
        names = [*self._wall_names(), *self._pier_names(piers), *self._opening_names()]
        parts = [
            paper.draw(plan.floor, "floor"),
            paper.draw((bar.ring for bar in plan.partitions), "partition"),
            *(
                tag("path", tag("title", plan.names[line]), d=self._path(bars), kind="wall", data_wall=walls[line])
                for line, bars in plan.walls.items()
            ),
            *(self._pier(pier, stretch, walls) for stretch, pier in reversed(piers)),
            paper.draw((bar.ring for one, bar in plan.openings if one.kind == "door"), "door"),
            paper.draw((bar.ring for one, bar in plan.openings if one.kind != "door"), "window"),
            paper.draw((bar.beside(0.0) for one, bar in plan.openings if one.kind != "door"), "window", False),
            paper.draw(plan.columns, "column"),
            *names,
            scale_bar,
            tag("path", kind="lit"),
            *marks,
            *centres,
        ]
        return figure(parts, WIDTH, self.height, name, "plan crowded" if len(marks) > _MOST_WITH_LIMITS else "plan")

    def _path(self, bars: Sequence[Bar]) -> str:
        return self.paper.path(bar.ring for bar in bars)

    def _square(self, centre: Point) -> list[Point]:
        reach = 9 / self.paper.scale
        return [moved(centre, corner, reach) for corner in ((-1, -1), (1, -1), (1, 1), (-1, 1))]

    def _pier(self, pier: PierRow, stretch: Stretch, walls: dict[Line, str]) -> Markup:
        share = utilisation(pier)
        band = "" if share is None else f"u{sum(share > limit for limit in BANDS)}"
        title = tag("title", f"{pier.name}: {percent(share)}")
        path = self._path([self.plan.bar(stretch)])
        return tag("path", title, d=path, kind=f"wall {band}", data_wall=walls.get(stretch.line))

    def _flags(self, flags: Sequence[Flag]) -> Iterator[Markup]:
        def same_spot(flag: Flag) -> tuple[object, ...]:
            return digest.kind_of(flag.result), tuple(flag.mark.bars) or flag.mark.spot, flag.mark.is_measure

        groups = list(digest.grouped((flag for flag in flags if flag.mark.spot), same_spot).values())
        # Short dimensions lie nearest the wall, as on a drawing.
        groups.sort(key=lambda group: (not group[0].mark.is_measure, _length(group[0].mark.bars)))
        is_crowded = len(groups) > _MOST_WITH_LIMITS
        drawn = [(_length(group[0].mark.bars), self._flag(group, is_crowded)) for group in groups]
        # The smallest go on top, where they can be clicked.
        return (flag for _, flag in sorted(drawn, key=lambda entry: -entry[0]))

    def _flag(self, group: list[Flag], is_crowded: bool) -> Markup:
        """On a crowded plan only dimensions keep their value, and none its limit."""
        _, number, result, mark = group[0]
        words, kind = self.words, digest.kind_of(result)
        numbers = ", ".join(str(flag.number) for flag in group)
        if len(group) > (1 if is_crowded else 2):
            numbers, self.has_shared_spots = f"{number}+", True
        if not is_crowded and len({words.inequality(flag.result) for flag in group}) == 1:
            value = words.inequality(result)
        else:
            value = words.measured(result).removesuffix(" m") if mark.is_measure else ""
        badge = max(width_of(numbers, 12) + 7, 17)
        width = badge + (width_of(value, 11.5) + 6 if value else 0)
        parts = [
            tag("title", "; ".join(f"{flag.number}: {flag.result.title}" for flag in group)),
            tag("path", d=self.outline(mark), kind="spot faint" if is_crowded and not mark.is_measure else "spot"),
        ]
        if mark.proposal:
            parts.append(self.paper.draw([mark.proposal.ring], "proposal"))
        line, (x, y), angle = self._dimension(mark, width) if mark.is_measure else self._callout(mark, width, value)
        left = -width / 2
        label = [
            tag("rect", x=left, y=-8.5, width=width, height=17, rx=3, kind="plate" if value else "plate bare"),
            tag("rect", x=left, y=-8.5, width=badge, height=17, rx=8.5 if kind == "fail" else 1, kind="badge"),
            # A 6 on its side could be a 9.
            text(numbers, (left + badge / 2, 0), "number", -angle if len(numbers) == 1 else 0.0),
            text(value, (badge / 2, 0), "value"),
        ]
        parts += [line, tag("g", label, transform=f"translate({x:.1f} {y:.1f}) rotate({angle:.0f})")]
        return tag("g", parts, kind=f"flag {kind}", data_rows=" ".join(flag.row for flag in group))

    def _dimension(self, mark: Mark, width: float) -> tuple[Markup, Point, float]:
        paper, tried = self.paper, []
        flipped = [bar._replace(side=(-bar.side[0], -bar.side[1])) for bar in mark.bars]
        for bars, lane in ((mark.bars, 0), (mark.bars, 1), (flipped, 0), (mark.bars, 2), (flipped, 1), (flipped, 2)):
            drawn = dimension(bars, (12 + lane * _LANE) / paper.scale, 3.5 / paper.scale)
            x, y = paper.at(moved(drawn.anchor, drawn.side, 13 / paper.scale))
            along = (drawn.side[1], drawn.side[0])
            angle = reading_angle((0.0, 0.0), along)
            tried.append((drawn, (x, y), angle))
            # Beside a cross wall the label slides along its line.
            places = [moved((x, y), along, share * width) for share in (0.0, -0.48, 0.48)]
            if centre := self.room.first_free(places, width, 17, angle):
                break
        else:
            drawn, centre, angle = tried[0]
        for start, end in drawn.lines:
            self.room.take_line(paper.at(start), paper.at(end), 5)
        return paper.draw([*drawn.lines, *drawn.strokes], "dimension", False), centre, angle

    def _callout(self, mark: Mark, width: float, value: str) -> tuple[Markup, Point, float]:
        spot = mark.spot or (0.0, 0.0)
        bar = min(mark.bars, key=lambda one: math.dist(one.middle(), spot), default=Bar(spot, spot, (0.0, 1.0), 0.0))
        angle = reading_angle((0.0, 0.0), (bar.side[1], bar.side[0])) if value else 0.0
        near = 15 if value else 7 + max(8.5, abs(bar.side[0]) * width / 2)
        tries = [
            (one, way * (near + lane * _LANE)) for lane in range(4) for way in (1, -1) for one in _with_halves(bar)
        ]
        free = (entry for entry in tries if self.room.first_free([self._beside(*entry)], width, 17, angle))
        bar, distance = next(free, tries[0])
        centre = self._beside(bar, distance)
        x, y = self.paper.at(bar.middle())
        return tag("path", d=f"M{x:.1f},{y:.1f} {centre[0]:.1f},{centre[1]:.1f}", kind="dimension"), centre, angle

    def _beside(self, bar: Bar, distance: float) -> Point:
        """On paper, a distance from the outer face; from the inner one if it is negative."""
        return self.paper.at(bar.middle(math.copysign(bar.thickness / 2, distance) + distance / self.paper.scale))

    def _name(self, name: str, bar: Bar, kind: str) -> Markup:
        """Empty if there is no room beside the bar."""
        angle = reading_angle(self.paper.at(bar.start), self.paper.at(bar.end))
        places = (self._beside(one, distance) for distance in (-9, 9) for one in _with_halves(bar))
        centre = self.room.first_free(places, width_of(name, 10.5), 9, angle)
        return text(name, centre, kind, angle) if centre else Markup()

    def _wall_names(self) -> Iterator[Markup]:
        for line, name in self.plan.names.items():
            bar = self.plan.bar(Stretch(line, line.start, line.end))
            along = ((bar.end[0] - bar.start[0]) / _length([bar]), (bar.end[1] - bar.start[1]) / _length([bar]))
            reaches = [distance / self.paper.scale for distance in (22, 36)]
            tips = [moved(tip, along, way * far) for far in reaches for tip, way in ((bar.start, -1), (bar.end, 1))]
            places = [*map(self.paper.at, tips), self._beside(bar, 16), self._beside(bar, -16)]
            if centre := self.room.first_free(places, width_of(name, 12) + 8, 12):
                yield text(name, centre, "line-name")

    def _pier_names(self, piers: Sequence[tuple[Stretch, PierRow]]) -> Iterator[Markup]:
        for stretch, pier in piers:
            share = utilisation(pier)
            names = [pier.name] if share is None else [f"{pier.name} {percent(share)}", percent(share)]
            bar = self.plan.bar(stretch)
            yield next(filter(None, (self._name(name, bar, "share") for name in names)), Markup())

    def _opening_names(self) -> Iterator[Markup]:
        for opening, bar in self.plan.openings:
            if opening.name and width_of(opening.name, 10.5) < _length([bar]) * self.paper.scale + 40:
                yield self._name(opening.name, bar, "opening-name")

    def _centres(self, loads: Sequence[StoreyRow]) -> Iterator[Markup]:
        words = self.words
        for row in loads[:1]:
            for point, symbol, name, way in (
                (row.stiffness_centre, "stiffness", words("CR", "RM"), -1),
                (row.mass_centre, "mass", words("CM", "KM"), 1),
            ):
                x, y = self.paper.at(self.plan.local(point))
                places = [(x + way * far, y - side * far * 0.8) for far in (20, 30) for side in (way, -way)]
                self.room.take((x, y), 14, 14)
                label = text(name, self.room.first_free(places, 20, 10) or places[0], "centre-name")
                yield tag("g", [tag("use", href=f"#{symbol}-centre", x=x, y=y), label], kind=f"centre {symbol}")

    def _scale_bar(self) -> Markup:
        metres = next((one for one in (1, 2, 5, 10, 20, 50) if one * self.paper.scale >= 40), 100)
        length, y = metres * self.paper.scale, self.height - 12
        self.room.take((0, y), 2 * length + 200, 24)
        self.room.take((12, y - 20), 24, 40)
        axes = f"M12,{y - 24:.0f}v24h24M64,{y - 5:.0f}v5h{length:.1f}v-5"
        names = (("x", (43, y)), ("y", (12, y - 33)), (f"{metres} m", (82 + length, y - 3)))
        return tag("g", [tag("path", d=axes), *(text(name, at) for name, at in names)], kind="scale")


def _length(bars: Sequence[Bar]) -> float:
    return sum(math.dist(bar.start, bar.end) for bar in bars)


def _with_halves(bar: Bar) -> tuple[Bar, Bar, Bar]:
    """For a label, since a cross wall may stand at the bar's middle."""
    return bar, bar._replace(end=bar.middle()), bar._replace(start=bar.middle())


def _most_loaded(loads: Sequence[StoreyRow]) -> list[tuple[Stretch, PierRow]]:
    """Each pier once, under the pack that loads it most."""
    piers = sorted((pier for row in loads for pier in row.piers), key=lambda pier: -(utilisation(pier) or 0.0))
    chosen: dict[Stretch, PierRow] = {}
    for pier in piers:
        for stretch in pier.stretches:
            chosen.setdefault(stretch, pier)
    return list(chosen.items())
