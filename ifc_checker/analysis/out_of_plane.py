"""Demand on a wall across its plane, after Kanıt, and its resistance as rigid blocks."""

from collections.abc import Sequence

from ifc_checker.analysis.formula import Acceleration, Force, Length, Ratio, Value, formula, greatest
from ifc_checker.analysis.response import Level
from ifc_checker.analysis.takedown import StoreyLoads
from ifc_checker.geometry.intervals import overlap
from ifc_checker.plan.result import Stretch


@formula("h_e", "Kanıt 2006")
def effective_height(sum_wh2: Ratio, sum_wh: Ratio) -> Length:
    return sum_wh2 / sum_wh


@formula("a_i/a_g", "Kanıt 2006")
def floor_amplification(h: Length, h_e: Length) -> Ratio:
    return 2.5 * h / h_e + greatest(1 - h / h_e, 0)


@formula("a_wall/a_g", "Kanıt 2006")
def wall_amplification(below: Ratio, above: Ratio) -> Ratio:
    return 2 * (below + above) / 2


@formula("a_R", "three hinges: at the foot, mid-height and the top")
def held_wall_resistance(t: Length, h: Length, P: Force, W: Force) -> Acceleration:
    """P bears on the top at the wall's axis; W is the wall's own weight."""
    return 4 * t / h * (1 + 1.5 * P / W)


@formula("a_R", "overturning about the foot")
def free_wall_resistance(t: Length, h: Length, P: Force, W: Force) -> Acceleration:
    """With nothing to hold the top, the load on it swings with the wall."""
    return t / h * (W + P) / (W + 2 * P)


def amplification_in(levels: Sequence[Level], number: int) -> Value:
    """Of a wall in that storey."""
    heights = [level.top - levels[0].foot for level in levels]
    sums = (
        sum(level.weight * height**power for level, height in zip(levels, heights, strict=True)) for power in (2, 1)
    )
    effective = effective_height(*map(Value, sums))
    floors = (floor_amplification(height, effective) for height in [0.0, *heights][number : number + 2])
    found: Value = wall_amplification(*floors)
    return found


def resistance_of(stretch: Stretch, loads: StoreyLoads, is_held: bool) -> Value:
    """Of a strip 1 m wide. The cross walls' help is left out."""
    line, start, end = stretch
    run = min(line.pieces_on(start, end), key=lambda part: part.thickness).piece.run
    on_top, length = 0.0, 0.0
    for number in loads.walls.numbers.get(line, ()):
        pier = loads.walls.piers[number]
        shared = max(overlap((start, end), pier.stretches[0][1:]), 0.0)
        on_top, length = on_top + loads.at_top[number, 0] * shared / pier.length, length + shared
    own = Value(max((run.weight + run.finish_weight) * line.clear_height, 0.01))
    mechanism = held_wall_resistance if is_held else free_wall_resistance
    found: Value = mechanism(run.thickness, line.clear_height, Value(on_top / (end - start) if length else 0.0), own)
    return found
