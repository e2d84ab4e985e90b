"""Formulas that belong to no one code. 1000 turns MPa into kN/m²."""

from collections.abc import Sequence
from typing import NamedTuple

from ifc_checker.analysis.formula import formula
from ifc_checker.analysis.quantities import (
    Area,
    Force,
    Length,
    Moment,
    SecondMoment,
    Stiffness,
    Stress,
    Unitless,
    absolute,
    greatest,
    least,
)


class Section(NamedTuple):
    area: float
    second_moment: float


def section_of(rectangles: Sequence[tuple[float, float, float]]) -> Section:
    """The section that rectangles make together, for bending along them. Each is given as (start, end, width)."""
    area = sum((end - start) * width for start, end, width in rectangles)
    centroid = sum((end - start) * width * (start + end) / 2 for start, end, width in rectangles) / area
    second_moment = sum(_integral(2, start - centroid, end - centroid, width) for start, end, width in rectangles)
    return Section(area=area, second_moment=second_moment)


def _integral(power: int, start: float, end: float, width: float) -> float:
    """The integral of width·x^power from start to end."""
    return width * (end ** (power + 1) - start ** (power + 1)) / (power + 1)


@formula("k", "TBDY 11.3.4, Eq. 11.2 corrected")
def fixed_pier_stiffness(E: Stress, G: Stress, A: Area, I: SecondMoment, H: Length) -> Stiffness:
    """The lateral stiffness of a pier that is fixed at both ends, in bending and shear.

    E and G are the elastic and shear moduli, A and I the section's area and second moment, and H the free height. 1.2
    is the shape factor of a rectangle in shear.
    """
    return 1000 / (H**3 / (12 * E * I) + 1.2 * H / (G * A))


@formula("K", "equivalent wall")
def shear_wall_stiffness(G: Stress, l: Length, t: Length, h: Length) -> Stiffness:
    """The lateral stiffness of a wall that deforms in shear alone.

    G is the shear modulus; l, t and h are the wall's length, thickness and height. 1.2 is the shape factor of a
    rectangle in shear.
    """
    return 1000 * G * l * t / (1.2 * h)


@formula("sigma", "")
def axial_stress(N: Force, l: Length, t: Length) -> Stress:
    """The mean compression from the axial force N, on a section of length l and thickness t."""
    return N / (1000 * l * t)


@formula("tau", "")
def shear_stress(V: Force, l: Length, t: Length) -> Stress:
    """The mean shear stress from the shear force V, on a section of length l and thickness t."""
    return V / (1000 * l * t)


@formula("e", "EN 1996-1-1 6.2")
def eccentricity(M: Moment, N: Force) -> Length:
    """How far from the section's middle the axial force N must act to give the moment M.

    N counts as at least 1 N, so that a moment on a pier in tension leaves no length in compression.
    """
    return absolute(M) / greatest(N, 0.001)


@formula("l_c", "EN 1996-1-1 6.2")
def compressed_length(l: Length, e: Length) -> Length:
    """The part of the length l that stays in compression at the eccentricity e, with linear stress and no tension."""
    return least(l, greatest(3 * (l / 2 - e), 0))


@formula("M_C", "the moment grows with the shear")
def moment_at_capacity(multiple: Unitless, M_Ed: Moment) -> Moment:
    """The moment when a pier gives way, which it does at that multiple of its shear and of its moment M_Ed."""
    return multiple * M_Ed


@formula("G", "the joists run along this wall")
def without_joists(G_nearest: Force, G_joists: Force) -> Force:
    """The dead load G_nearest that is nearest to a wall, less the part G_joists that joists carry past it."""
    return G_nearest - G_joists


@formula("W", "TBDY 4.5.9.2; DBYBHY 2.7.1.2")
def seismic_weight(G: Force, Q: Force, S: Force, n: Unitless, n_snow: Unitless) -> Force:
    """The weight that moves in an earthquake: the dead load G, n of the live load Q, and n_snow of the snow S."""
    return G + n * Q + n_snow * S


@formula("dF_N", "TBDY Eq. 4.22; DBYBHY 2.7.2")
def top_force(share: Unitless, N: Unitless, V_t: Force) -> Force:
    """The extra force at the top of N storeys. Each storey adds `share` of the base shear V_t to it."""
    return share * N * V_t


@formula("F_i", "TBDY Eq. 4.23; DBYBHY 2.7.2")
def storey_force(V_t: Force, dF_N: Force, w_i: Force, H_i: Length, sum_wH: Moment) -> Force:
    """A storey's part of the base shear V_t, less the top force dF_N.

    w_i is its weight and H_i its height above the base. sum_wH is the sum of w·H over the storeys.
    """
    return (V_t - dF_N) * w_i * H_i / sum_wH
