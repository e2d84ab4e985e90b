"""Finds the bond beams and lintels that were drawn with the wall tool."""

from ifc_checker.base.units import Metres
from ifc_checker.geometry.index import Index
from ifc_checker.model.sizes import HEAD_HEIGHT
from ifc_checker.plan.result import Piece
from ifc_checker.plan.tolerances import BEDDING

_HIGHEST_BAND: Metres = 0.6
"""Concrete that is higher is a wall or a parapet in its own right."""


def concrete_bands(runs: list[Piece]) -> list[Piece]:
    """The low concrete runs that lie along a masonry wall, above head height or on its top."""
    low = [run for run in runs if run.material.kind == "concrete" and run.height <= _HIGHEST_BAND]
    masonry = [run for run in runs if run.could_bear and run.material.kind != "concrete"] if low else []
    index = Index(masonry, [run.body for run in masonry])
    return [band for band in low if any(_lies_along(band, run) for run in index.near(band.body))]


def _lies_along(band: Piece, run: Piece) -> bool:
    return band.axis.is_parallel_to(run.axis) and run.bottom + HEAD_HEIGHT < band.bottom < run.top + BEDDING
