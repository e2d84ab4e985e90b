"""Divides a line where its floor or its ceiling changes, as from a house to its annex."""

from dataclasses import replace
from itertools import pairwise

from ifc_checker.geometry.intervals import overlap
from ifc_checker.geometry.tolerances import GAP
from ifc_checker.plan.floors.planes import SHORTEST_BAY
from ifc_checker.plan.result import Line, Placed


def tiers_of(line: Line) -> list[Line]:
    """The stretches of a line that have one floor and one ceiling, each as a line of its own."""
    leading: list[Placed] = []
    for part in line.placed:
        is_new = not leading or not _are_alike(leading[-1], part)
        if is_new and part.reaches_up and part.end - part.start >= SHORTEST_BAY:
            leading.append(part)
    if len(leading) < 2:
        return [line]
    stops = [line.start, *(part.start for part in leading[1:]), line.end]
    tiers = []
    for leader, (start, end) in zip(leading, pairwise(stops), strict=True):
        own = (part for part in line.placed if _are_alike(leader, part) and overlap(part.stretch, (start, end)) > 0)
        if placed := tuple(own):
            tiers.append(replace(line, start=start, end=end, placed=placed))
    return tiers


def _are_alike(first: Placed, second: Placed) -> bool:
    one, other = first.piece, second.piece
    return abs(one.floor - other.floor) < GAP and abs(one.ceiling - other.ceiling) < GAP
