"""Tells outer walls from inner ones."""

import shapely

from ifc_checker.plan.geometry import Shape
from ifc_checker.plan.parts import Line


def is_outer(line: Line, outline: Shape) -> bool:
    """Whether any length of it has the open air on one side."""
    reach, count = line.thickness / 2 + 0.15, max(int(line.end - line.start), 1)
    positions = [line.start + (line.end - line.start) * (number + 0.5) / count for number in range(count)]
    probes = [line.axis.point(position, line.main.offset + side) for position in positions for side in (reach, -reach)]
    return not shapely.contains_xy(outline, probes).all()
