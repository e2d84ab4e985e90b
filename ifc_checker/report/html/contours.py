"""The shell method's stresses, in bands on the walls' elevations."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from markupsafe import Markup

from ifc_checker.base.units import Count, Share
from ifc_checker.model.elements import Array, Indices, Mask
from ifc_checker.report.findings import StressField
from ifc_checker.report.html.elevation_svg import heights, masonry
from ifc_checker.report.html.svg import Paper, figure, tag

WIDTH = 380
BANDS: Count = 6
"""The number of bands from zero upwards. Tension has one more."""
_WITHIN_BANDS: Share = 0.99
"""The bands span this share of the elements, so that a few peaks do not make all the rest one colour."""
_LEAST_RANGE = 1e-4
"""The bands span at least this stress, in MPa, so that a wall without any still has a scale."""
_NEARLY: Share = 0.999
"""A round width of band that is this share of the needed width will do, so that rounding does not pick the next."""
_LARGEST_SCALE = 44.0
"""A metre is drawn at most this long, in the drawing's units."""
_TOUCHING = 0.15
"""Edges are rounded to a tenth of the drawing's unit, so those of neighbours differ by less than this."""


class Contour(NamedTuple):
    svg: Markup
    peak: float
    """The highest stress in the masonry, in MPa."""


def in_masonry(field: StressField) -> Mask:
    """The elements that set the scale and the peak: concrete beams take far higher stresses."""
    inside: Mask = shapely.contains_xy(field.line.elevation, *_centres(field))
    return inside if inside.any() else ~inside


def band_step(values: Sequence[Array]) -> float:
    """A round width of band. The peaks at the openings' corners fall in the last band, which has no upper end."""
    finite = np.nan_to_num(np.concatenate([*values, [0.0]]), posinf=0.0)
    rough = max(float(np.quantile(finite, _WITHIN_BANDS)), _LEAST_RANGE) / BANDS
    power = 10.0 ** math.floor(math.log10(rough))
    return next(power * factor for factor in (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10) if power * factor >= rough * _NEARLY)


def contour(field: StressField, values: Array, step: float, name: str, longest: float) -> Contour:
    """Draws a wall's stresses in bands that are `step` wide. All walls have the scale at which the `longest` fits."""
    starts, bottoms, ends, tops = field.cells.T
    _, wall_top = heights(field.line)
    start, bottom, end, top = float(starts.min()), float(bottoms.min()), float(ends.max()), float(tops.max())
    top = max(top, wall_top)
    scale = min((WIDTH - 12) / max(longest, end - start), _LARGEST_SCALE)
    paper = Paper(left=(start + end - WIDTH / scale) / 2, top=top + 6 / scale, scale=scale)
    values = np.nan_to_num(values)
    bands = np.clip(np.floor(values / step), -1, BANDS - 1).astype(int)
    peak = int(np.where(in_masonry(field), values, -np.inf).argmax())
    positions, levels = _centres(field)
    paths = _band_paths(field.cells, bands, paper)
    parts = [
        *(tag("path", d=path, kind=f"band b{band + 1}") for band, path in paths.items()),
        paper.draw(masonry(field.line), "edge"),
        tag("circle", cx=paper.x(positions[peak]), cy=paper.y(levels[peak]), r=4.0, kind="peak"),
    ]
    return Contour(svg=figure(parts, WIDTH, (top - bottom) * scale + 12, name, "contour"), peak=float(values[peak]))


def _centres(field: StressField) -> tuple[Array, Array]:
    """The positions of the elements' centres along the line, and their heights."""
    starts, bottoms, ends, tops = field.cells.T
    return (starts + ends) / 2, (bottoms + tops) / 2


def _band_paths(cells: Array, bands: Indices, paper: Paper) -> dict[int, str]:
    """The path data of each band. Neighbours of one band in a row become one rectangle, to keep the page small."""
    drawn = ((cells - (paper.left, paper.top) * 2) * ((paper.scale, -paper.scale) * 2)).round(1)
    lefts, lows, _, highs = drawn.T
    order = np.lexsort((lefts, highs, lows, bands))
    (lefts, lows, rights, highs), bands = drawn[order].T, bands[order]
    same_row = (lows[1:] == lows[:-1]) & (highs[1:] == highs[:-1]) & (bands[1:] == bands[:-1])
    joins_the_last = same_row & (np.abs(lefts[1:] - rights[:-1]) < _TOUCHING)
    firsts = np.flatnonzero(np.r_[True, ~joins_the_last])
    lasts = np.r_[firsts[1:], len(drawn)] - 1
    rectangles = np.column_stack((lefts[firsts], lows[firsts], rights[lasts], highs[firsts]))
    paths: dict[int, list[str]] = {}
    for band, (left, low, right, high) in zip(bands[firsts].tolist(), rectangles.tolist(), strict=True):
        paths.setdefault(band, []).append(f"M{left},{low}H{right}V{high}H{left}Z")
    return {band: "".join(parts) for band, parts in paths.items()}
