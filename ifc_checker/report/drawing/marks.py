"""What to mark on a plan for a result."""

import math
import re
from typing import NamedTuple

from ifc_checker.geometry.shapes import Point
from ifc_checker.geometry.tolerances import EXPORT_ERROR
from ifc_checker.plan.result import Building, Storey
from ifc_checker.report.drawing.plans import Bar, PlanDrawing, Ring
from ifc_checker.report.findings import Result

_NOT_ALONG_THE_WALL = re.compile("height|depth|thickness")


class Mark(NamedTuple):
    bars: list[Bar]
    spot: Point | None
    """Where the result lies on the plan. It is None where the result concerns a whole storey or building."""
    is_measure: bool
    """Whether the bars' length is what the rule measured."""
    proposal: Bar | None
    """The opening as the remedy leaves it."""
    rings: tuple[Ring, ...] = ()
    """The outline of a thing that the plan does not show, such as an unexplained element."""


def storey_of(result: Result) -> tuple[Building, Storey] | None:
    """The storey whose plan shows a result. For a whole building that is the ground floor."""
    building, storey = result.place.building, result.place.storey
    if building is None:
        return None
    if storey is None and result.subject:
        _, _, height = result.location
        lowest, *_ = building.storeys
        storey = next((level for level in reversed(building.storeys) if level.elevation <= height), lowest)
    return building, storey or ground_floor(building)


def ground_floor(building: Building) -> Storey:
    """The lowest storey that has bearing walls and is no basement, or else the lowest of all."""
    lowest, *_ = building.storeys
    return next((storey for storey in building.storeys if storey.lines and not storey.is_basement), lowest)


def mark_of(result: Result, plan: PlanDrawing) -> Mark:
    """Marks the result's stretches. Without any, it marks the result's walls, or all the walls of its direction."""
    bars = [plan.bar(stretch) for stretch in result.place.stretches]
    rings = tuple(plan.rings(result.place.shape))
    if not (bars or rings) and result.subject:
        bars = plan.bars_at(result.elements, result.location)
    elif not bars and result.direction:
        lines = (line for line, name in plan.names.items() if name.startswith(result.direction.upper()))
        bars = [bar for line in lines for bar in plan.walls[line]]
    proposal = None
    if bars and result.edit and result.edit.new_jambs:
        start, end = map(plan.local, result.edit.new_jambs)
        nearest = min(bars, key=lambda bar: math.dist(bar.middle(), start))
        proposal = nearest._replace(start=start, end=end)
    x, y, _ = result.location
    spot = plan.local((x, y)) if result.subject else None
    return Mark(bars=bars, spot=spot, is_measure=_measures_length(result), proposal=proposal, rings=rings)


def _measures_length(result: Result) -> bool:
    length = sum(stretch.length for stretch in result.place.stretches)
    if result.unit != "m" or result.measured is None or not length or abs(result.measured - length) > EXPORT_ERROR:
        return False
    # A square window's height equals its width, and is still no length in plan.
    return not any(step.symbol == "measured" and _NOT_ALONG_THE_WALL.search(step.formula) for step in result.trace)
