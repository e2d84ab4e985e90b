"""Finds where one line goes on into another at too gentle an angle for a junction, as in a curved wall."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ifc_checker.geometry.tolerances import GAP
from ifc_checker.plan.result import Line, LineEnd, Opening, Tip
from ifc_checker.plan.tolerances import TWO_GAPS


class Bend(NamedTuple):
    first: Tip
    second: Tip


def bends_between(near: Sequence[tuple[Line, Line]]) -> list[Bend]:
    """The bends between pairs of lines. An end takes part in one bend at most, with the nearest other end."""
    bends, used = [], set[Tip]()
    for _, bend in sorted(option for first, second in near for option in _options(first, second)):
        if used.isdisjoint(bend):
            used.update(bend)
            bends.append(bend)
    return bends


def _options(first: Line, second: Line) -> Iterator[tuple[float, Bend]]:
    """The ends of two lines that touch and lie in no cross wall, with the distance between them."""
    if first.axis.crosses(second.axis):
        return
    for end in LineEnd:
        other_end = end.opposite if first.axis.cos(second.axis) > 0 else end
        here, there = end.of(first.stretch), other_end.of(second.stretch)
        reach = (first.piece_at(here).thickness + second.piece_at(there).thickness) / 2 + GAP
        distance = math.dist(first.axis.point(here), second.axis.point(there))
        if distance < reach and not first.crossing_at(end) and not second.crossing_at(other_end):
            yield distance, Bend(Tip(first.number, end), Tip(second.number, other_end))


def join_openings_at_bends(lines: list[Line], bends: Sequence[Bend]) -> list[Line]:
    """Give each part of an opening that goes on round a bend the width of the whole."""

    def opening_at(tip: Tip) -> Opening | None:
        line, end = lines[tip.line_number], tip.end
        at_the_tip = (
            opening for opening in line.openings if abs(end.of(opening.stretch) - end.of(line.stretch)) < TWO_GAPS
        )
        return next(at_the_tip, None)

    wholes: dict[Opening, list[Opening]] = {}
    for bend in bends:
        if (first := opening_at(bend.first)) and (second := opening_at(bend.second)):
            parts = list(dict.fromkeys(wholes.get(first, [first]) + wholes.get(second, [second])))
            wholes.update(dict.fromkeys(parts, parts))

    def widened(opening: Opening) -> Opening:
        return replace(opening, width=sum(part.width for part in wholes[opening])) if opening in wholes else opening

    return [replace(line, openings=tuple(map(widened, line.openings))) for line in lines] if wholes else lines
