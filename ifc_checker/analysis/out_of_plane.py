"""Demand on a wall across its plane, after Kanıt, and its resistance as rigid blocks."""

from collections.abc import Sequence

from ifc_checker.analysis.formula import formula
from ifc_checker.analysis.layout import DEAD
from ifc_checker.analysis.quantities import Acceleration, Force, Length, Unitless, greatest
from ifc_checker.analysis.response import MassLevel
from ifc_checker.analysis.takedown import StoreyLoads
from ifc_checker.analysis.trace import Value
from ifc_checker.base.units import KilonewtonsPerMetre
from ifc_checker.geometry.intervals import overlap
from ifc_checker.plan.result import Stretch

_LIGHTEST_WALL: KilonewtonsPerMetre = 0.01
"""The resistance divides by the wall's weight, and a project file may give a material none."""


@formula("h_e", "Kanıt 2006")
def effective_height(sum_wh2: Unitless, sum_wh: Unitless) -> Length:
    """The height of the one mass that stands for all storeys.

    sum_wh2 and sum_wh are the sums of w·h² and of w·h, over storeys of weight w at the height h.
    """
    return sum_wh2 / sum_wh


@formula("a_i/a_g", "Kanıt 2006")
def floor_amplification(h: Length, h_e: Length) -> Unitless:
    """The acceleration of a floor at the height h over that of the ground. It is 2.5 at the effective height h_e."""
    return 2.5 * h / h_e + greatest(1 - h / h_e, 0)


@formula("a_wall/a_g", "Kanıt 2006")
def wall_amplification(below: Unitless, above: Unitless) -> Unitless:
    """A wall's acceleration over the ground's: twice the mean amplification of the floors below and above it."""
    return 2 * (below + above) / 2


@formula("a_R", "three hinges: at the foot, mid-height and the top")
def held_wall_resistance(t: Length, h: Length, P: Force, W: Force) -> Acceleration:
    """The acceleration at which a wall that is held at its top starts to rock, as two rigid blocks.

    t and h are its thickness and height, and W its weight. The load P bears on its top, at its axis.
    """
    return 4 * t / h * (1 + 1.5 * P / W)


@formula("a_R", "overturning about the foot")
def free_wall_resistance(t: Length, h: Length, P: Force, W: Force) -> Acceleration:
    """The acceleration at which a wall with a free top starts to overturn, as one rigid block.

    t and h are its thickness and height, and W its weight. The load P on its top swings with it.
    """
    return t / h * (W + P) / (W + 2 * P)


@formula("a_R", "overturning about the foot")
def gable_resistance(t: Length, h_c: Length) -> Acceleration:
    """The acceleration at which a free gable of thickness t starts to overturn. Its centre is h_c above its foot."""
    return t / (2 * h_c)


def amplification_in(levels: Sequence[MassLevel], number: int, base: int = 0, is_on_top: bool = False) -> Value:
    """The acceleration of a wall in the storey with that number, or on top of it, over the ground's.

    The storeys below the base are rigid, and move with the ground.
    """
    if number < base:
        return wall_amplification(Value(1.0), Value(1.0))
    levels, number = levels[base:], number - base
    heights = [level.top - levels[0].foot for level in levels]
    masses = [(level.weight, height) for level, height in zip(levels, heights, strict=True)]
    effective = effective_height(
        Value(sum(weight * height**2 for weight, height in masses)),
        Value(sum(weight * height for weight, height in masses)),
    )
    below, above = heights[number - 1] if number else 0.0, heights[number]
    return wall_amplification(
        floor_amplification(above if is_on_top else below, effective), floor_amplification(above, effective)
    )


def resistance_of(stretch: Stretch, loads: StoreyLoads, is_held: bool) -> Value:
    """The acceleration at which a strip of the wall, 1 m wide, starts to rock. The cross walls' help is left out."""
    line = stretch.line
    run = min(line.pieces_on(*stretch.interval), key=lambda part: part.thickness).piece.run
    on_top, pier_length = 0.0, 0.0
    for number in loads.walls.numbers.get(line, ()):
        pier = loads.walls.piers[number]
        shared = max(overlap(stretch.interval, pier.stretch.interval), 0.0)
        on_top += loads.at_top[number, DEAD] * shared / pier.length
        pier_length += shared
    load = Value(on_top / stretch.length if pier_length else 0.0)
    height = line.tier_on(*stretch.interval).clear_height
    own_weight = Value(max((run.weight + run.finish_weight) * height, _LIGHTEST_WALL))
    mechanism = held_wall_resistance if is_held else free_wall_resistance
    return mechanism(run.thickness, height, load, own_weight)
