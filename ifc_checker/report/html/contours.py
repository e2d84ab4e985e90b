"""The shell method's stresses, in bands on the walls' elevations."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from markupsafe import Markup

from ifc_checker.model.elements import Array, Indices, Mask
from ifc_checker.report.findings import StressField
from ifc_checker.report.html.elevation_svg import heights, masonry
from ifc_checker.report.html.svg import Paper, figure, tag

WIDTH = 380
BANDS = 6


class Contour(NamedTuple):
    svg: Markup
    peak: float


def in_masonry(field: StressField) -> Mask:
    """The elements that set the scale and the peak: concrete beams take far higher stresses."""
    centres = (field.cells[:, :2] + field.cells[:, 2:]) / 2
    inside: Mask = shapely.contains_xy(field.line.elevation, centres[:, 0], centres[:, 1])
    return inside if inside.any() else ~inside


def band_step(values: Sequence[Array]) -> float:
    """A round width of band. The peaks at the openings' corners fall in the last band, which has no upper end."""
    finite = np.nan_to_num(np.concatenate([*values, [0.0]]), posinf=0.0)
    rough = max(float(np.quantile(finite, 0.99)), 1e-4) / BANDS
    power = 10.0 ** math.floor(math.log10(rough))
    return next(power * factor for factor in (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10) if power * factor >= rough * 0.999)


def contour(field: StressField, values: Array, step: float, name: str, longest: float) -> Contour:
    """All walls are drawn to the scale at which the longest fits."""
    cells = field.cells
    (start, bottom), (end, top) = cells[:, :2].min(0).tolist(), cells[:, 2:].max(0).tolist()
    top = max(top, heights(field.line)[1])
    scale = min((WIDTH - 12) / max(longest, end - start), 44.0)
    paper = Paper((start + end - WIDTH / scale) / 2, top + 6 / scale, scale)
    values = np.nan_to_num(values)
    bands = np.clip(np.floor(values / step), -1, BANDS - 1).astype(int)
    peak = int(np.where(in_masonry(field), values, -np.inf).argmax())
    x, y = paper.at(((cells[peak, 0] + cells[peak, 2]) / 2, (cells[peak, 1] + cells[peak, 3]) / 2))
    parts = [
        *(tag("path", d=path, kind=f"band b{band + 1}") for band, path in _band_paths(cells, bands, paper).items()),
        paper.draw(masonry(field.line), "edge"),
        tag("circle", cx=x, cy=y, r=4.0, kind="peak"),
    ]
    return Contour(figure(parts, WIDTH, (top - bottom) * scale + 12, name, "contour"), float(values[peak]))


def _band_paths(cells: Array, bands: Indices, paper: Paper) -> dict[int, str]:
    """Neighbours of one band in a row are one rectangle."""
    drawn = ((cells - (paper.left, paper.top) * 2) * ((paper.scale, -paper.scale) * 2)).round(1)
    order = np.lexsort((drawn[:, 0], drawn[:, 3], drawn[:, 1], bands))
    drawn, bands = drawn[order], bands[order]
    same_row = (drawn[1:, 1::2] == drawn[:-1, 1::2]).all(1) & (bands[1:] == bands[:-1])
    starts = np.flatnonzero(np.r_[True, ~(same_row & (np.abs(drawn[1:, 0] - drawn[:-1, 2]) < 0.15))])
    runs = drawn[starts]
    runs[:, 2] = drawn[np.r_[starts[1:], len(drawn)] - 1, 2]
    paths: dict[int, list[str]] = {}
    for band, (left, low, right, high) in zip(bands[starts].tolist(), runs.tolist(), strict=True):
        paths.setdefault(band, []).append(f"M{left},{low}H{right}V{high}H{left}Z")
    return {band: "".join(parts) for band, parts in paths.items()}
