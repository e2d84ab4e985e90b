"""What to mark on a plan for a result."""

import math
import re
from typing import NamedTuple

from ifc_checker.geometry.shapes import Point
from ifc_checker.plan.result import Building, Storey
from ifc_checker.report.drawing.plans import Bar, PlanDrawing
from ifc_checker.report.findings import Result

_NOT_ALONG_THE_WALL = re.compile("height|depth|thickness")


class Mark(NamedTuple):
    bars: list[Bar]
    spot: Point | None
    """None where the result concerns a whole storey or building."""
    is_measure: bool
    """Whether the bars' length is what the rule measured."""
    proposal: Bar | None
    """The opening as the remedy leaves it."""


def storey_of(result: Result) -> tuple[Building, Storey] | None:
    """The storey whose plan shows a result. For a whole building that is the ground floor."""
    building, storey = result.place.building, result.place.storey
    if building is None:
        return None
    if storey is None and result.subject:
        lower = [one for one in building.storeys if one.elevation <= result.location[2]]
        storey = (lower or building.storeys[:1])[-1]
    return building, storey or ground_floor(building)


def ground_floor(building: Building) -> Storey:
    return next((one for one in building.storeys if one.lines and not one.is_basement), building.storeys[0])


def mark_of(result: Result, plan: PlanDrawing) -> Mark:
    bars = [plan.bar(stretch) for stretch in result.place.stretches]
    if not bars and result.subject:
        bars = plan.bars_at(result.elements, result.location)
    elif not bars and result.direction:
        lines = (line for line, name in plan.names.items() if name.startswith(result.direction.upper()))
        bars = [bar for line in lines for bar in plan.walls[line]]
    proposal = None
    if bars and result.edit and result.edit.new_jambs:
        start, end = map(plan.local, result.edit.new_jambs)
        nearest = min(bars, key=lambda bar: math.dist(bar.middle(), start))
        proposal = nearest._replace(start=start, end=end)
    spot = plan.local(result.location[:2]) if result.subject else None
    return Mark(bars, spot, _measures_length(result), proposal)


def _measures_length(result: Result) -> bool:
    length = sum(stretch.length for stretch in result.place.stretches)
    if result.unit != "m" or result.measured is None or not length or abs(result.measured - length) > 0.002:
        return False
    # A square window's height equals its width, and is still no length in plan.
    return not any(step.symbol == "measured" and _NOT_ALONG_THE_WALL.search(step.formula) for step in result.trace)
