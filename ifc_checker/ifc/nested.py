"""Tells the walls among the proxies that an exporter has nested in a wall from its sweeps and pilasters."""

from collections.abc import Sequence

import numpy as np

from ifc_checker.geometry import solids
from ifc_checker.geometry.axes import Axis
from ifc_checker.geometry.shapes import grow
from ifc_checker.ifc.entities import ShapeError
from ifc_checker.model.elements import Solid
from ifc_checker.model.sizes import HEAD_HEIGHT, PAST_THE_FINISHES, THICKEST_PARTITION, WIDEST_CHIMNEY


def joined_partitions(proxy: Sequence[Solid], host: Sequence[Solid]) -> list[Solid]:
    """The solids of a proxy that are partitions, which FreeCAD has joined to a wall.

    A proxy has lost its openings. Only a partition can do without them, so a thicker wall is an error.
    """
    walls = [solid for solid in proxy if solid.top - solid.bottom > HEAD_HEIGHT and not _is_ornament(solid, host)]
    if any(min(_size_in_plan(wall)) > THICKEST_PARTITION for wall in walls):
        raise ShapeError("a wall joined to it is exported as a proxy, without its openings")
    return walls


def _is_ornament(solid: Solid, host: Sequence[Solid]) -> bool:
    """Whether a solid is no longer than a pilaster, and stands out from its wall no farther than a finish."""
    is_short = max(_size_in_plan(solid)) <= WIDEST_CHIMNEY
    return is_short and grow(solids.footprint(host), PAST_THE_FINISHES).covers(solids.footprint([solid]))


def _size_in_plan(solid: Solid) -> list[float]:
    points = solids.plan_points(solid)
    # The points spread most along a wall, and least across it.
    along, _across = np.linalg.svd(points - points.mean(0), full_matrices=False).Vh
    return list(np.ptp(Axis(0.0, 0.0, *along).local(points), axis=0))
