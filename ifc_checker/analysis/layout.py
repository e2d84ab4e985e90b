"""What the rows and columns of the analysis' arrays stand for."""

from ifc_checker.base.units import Count

LOAD_KINDS: Count = 3
"""The columns of a gravity load."""
DEAD, LIVE, SNOW = range(LOAD_KINDS)

FREEDOMS: Count = 3
"""The ways in which a floor moves. Unit loads and displacements have these three columns for each level in turn."""
X, Y, TURN = range(FREEDOMS)
AXES = X, Y

SECTIONS: Count = 2
"""The sections of a pier at which its forces are known."""
FOOT, TOP = range(SECTIONS)


def across(axis: int) -> int:
    """The other axis of the plan."""
    return Y if axis == X else X
