"""Tells the columns of a frame from the tie-columns of masonry."""

from ifc_checker.base.units import Metres
from ifc_checker.plan.result import Storey

PROUD_OF_THE_WALL: Metres = 0.11
"""A column this much wider than its wall is a frame's, and the wall its infill. Up to 0.10 m wider is still a tie."""


def frame_columns_in(storey: Storey) -> int:
    """Count the columns that are no tie-columns. Those outside a closed outline, such as a porch's, are left out."""
    ties = {
        column.member
        for line in storey.lines
        for column in line.tie_columns
        if column.width < line.thickness + PROUD_OF_THE_WALL
    }
    others = [column for column in storey.columns if column not in ties]
    return sum(not storey.is_enclosed or storey.outline.intersects(column.shape) for column in others)
