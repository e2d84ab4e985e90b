"""Tells the columns of a frame from the tie-columns of masonry."""

import math
from collections.abc import Sequence

import shapely

from ifc_checker.base.units import Metres
from ifc_checker.geometry.shapes import Shape
from ifc_checker.geometry.tolerances import FLUSH, GAP
from ifc_checker.plan.result import Member, Storey

PROUD_OF_THE_WALL: Metres = 0.11
"""A column this much wider than its wall is a frame's, and the wall its infill. Up to 0.10 m wider is still a tie."""
LARGEST_TIE: Metres = 0.4
"""Tie-columns are 0.2 to 0.3 m wide, however thin the brickwork is. A column that is larger than this is a frame's."""


def frame_columns_in(storey: Storey, is_confined: bool = False) -> int:
    """Count the columns that are no tie-columns. Those outside a closed outline, such as a porch's, are left out."""
    ties = {
        column.member
        for line in storey.lines
        for column in line.tie_columns
        if column.width < line.thickness + PROUD_OF_THE_WALL
    }
    others = [column for column in storey.columns if column not in ties]
    if is_confined:
        masonry = [piece.core for piece in storey.roles if piece.could_bear and piece.is_storey_high]
        others = [column for column in others if not _confines(column, masonry)]
    return sum(not storey.is_enclosed or storey.outline.intersects(column.shape) for column in others)


def _confines(column: Member, masonry: Sequence[Shape]) -> bool:
    is_small = 2 * float(shapely.minimum_bounding_radius(column.shape)) <= math.hypot(LARGEST_TIE, LARGEST_TIE) + FLUSH
    return is_small and column.material.kind == "concrete" and any(wall.dwithin(column.shape, GAP) for wall in masonry)
