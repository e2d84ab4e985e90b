"""Formulas that belong to no one code. 1000 turns MPa into kN/m²."""

from collections.abc import Sequence
from typing import NamedTuple

from ifc_checker.analysis.formula import (
    Area,
    Force,
    Length,
    Moment,
    Ratio,
    SecondMoment,
    Stiffness,
    Stress,
    formula,
    greatest,
    least,
)


class Section(NamedTuple):
    area: float
    second_moment: float


def section_of(rectangles: Sequence[tuple[float, float, float]]) -> Section:
    """Of rectangles given as (start, end, width), for bending along them."""
    areas = [(end - start) * width for start, end, width in rectangles]
    area = sum(areas)
    centroid = sum(part * (start + end) / 2 for part, (start, end, _) in zip(areas, rectangles, strict=True)) / area
    return Section(
        area, sum(width * ((end - centroid) ** 3 - (start - centroid) ** 3) / 3 for start, end, width in rectangles)
    )


@formula("k", "TBDY 11.3.4, Eq. 11.2 corrected")
def fixed_pier_stiffness(E: Stress, G: Stress, A: Area, I: SecondMoment, H: Length) -> Stiffness:
    return 1000 / (H**3 / (12 * E * I) + 1.2 * H / (G * A))


@formula("K", "equivalent wall")
def shear_wall_stiffness(G: Stress, l: Length, t: Length, h: Length) -> Stiffness:
    return 1000 * G * l * t / (1.2 * h)


@formula("sigma", "")
def axial_stress(N: Force, l: Length, t: Length) -> Stress:
    return N / (1000 * l * t)


@formula("tau", "")
def shear_stress(V: Force, l: Length, t: Length) -> Stress:
    return V / (1000 * l * t)


@formula("e", "EN 1996-1-1 6.2")
def eccentricity(M: Moment, N: Force) -> Length:
    return abs(M) / greatest(N, 0.001)


@formula("l_c", "EN 1996-1-1 6.2")
def compressed_length(l: Length, e: Length) -> Length:
    return least(l, greatest(3 * (l / 2 - e), 0))


@formula("W", "TBDY 4.5.9.2; DBYBHY 2.7.1.2")
def seismic_weight(G: Force, Q: Force, S: Force, n: Ratio, n_snow: Ratio) -> Force:
    return G + n * Q + n_snow * S


@formula("dF_N", "TBDY Eq. 4.22; DBYBHY 2.7.2")
def top_force(share: Ratio, N: Ratio, V_t: Force) -> Force:
    return share * N * V_t


@formula("F_i", "TBDY Eq. 4.23; DBYBHY 2.7.2")
def storey_force(V_t: Force, dF_N: Force, w_i: Force, H_i: Length, sum_wH: Moment) -> Force:
    return (V_t - dF_N) * w_i * H_i / sum_wH
