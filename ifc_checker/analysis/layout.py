"""What the rows and columns of the analysis' arrays stand for."""

LOAD_KINDS = 3
DEAD, LIVE, SNOW = range(LOAD_KINDS)
"""The columns of a gravity load."""

FREEDOMS = 3
X, Y, TURN = range(FREEDOMS)
"""The ways in which a floor moves. Unit loads and displacements have these three columns for each level in turn."""
AXES = X, Y

SECTIONS = 2
FOOT, TOP = range(SECTIONS)
"""The sections of a pier at which its forces are known."""


def across(axis: int) -> int:
    """The other axis of the plan."""
    return Y if axis == X else X
