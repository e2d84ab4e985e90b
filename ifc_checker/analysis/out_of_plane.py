"""Demand on a wall across its plane, after Kanıt, and its resistance as rigid blocks."""

from ifc_checker.analysis.formula import Acceleration, Force, Length, Pressure, Ratio, formula, greatest


@formula("h_e", "Kanıt 2006")
def effective_height(sum_wh2: Ratio, sum_wh: Ratio) -> Length:
    return sum_wh2 / sum_wh


@formula("a_i/a_g", "Kanıt 2006")
def floor_amplification(h: Length, h_e: Length) -> Ratio:
    return 2.5 * h / h_e + greatest(1 - h / h_e, 0)


@formula("a_wall/a_g", "Kanıt 2006")
def wall_amplification(below: Ratio, above: Ratio) -> Ratio:
    return 2 * (below + above) / 2


@formula("p", "Kanıt 2006")
def pressure(a: Acceleration, weight: Pressure) -> Pressure:
    return a * weight


@formula("a_R", "three hinges: at the foot, mid-height and the top")
def held_wall_resistance(t: Length, h: Length, P: Force, W: Force) -> Acceleration:
    """P bears on the top at the wall's axis; W is the wall's own weight."""
    return 4 * t / h * (1 + 1.5 * P / W)


@formula("a_R", "overturning about the foot")
def free_wall_resistance(t: Length, h: Length, P: Force, W: Force) -> Acceleration:
    """With nothing to hold the top, the load on it swings with the wall."""
    return t / h * (W + P) / (W + 2 * P)
