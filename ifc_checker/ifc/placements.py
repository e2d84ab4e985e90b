"""Placements and transformation operators as 4 by 4 matrices."""

import numpy as np

from ifc_checker.ifc.entities import Entity, ShapeError, optional
from ifc_checker.model.elements import Array

Vector = tuple[float, float, float]
UP = (0.0, 0.0, 1.0)


def apply(matrix: Array, points: Array) -> Array:
    """Move points of two or three coordinates; the result has three."""
    moved: Array = points @ matrix[:3, : points.shape[1]].T + matrix[:3, 3]
    if not np.isfinite(moved).all():
        raise ShapeError("its coordinates are not numbers")
    return moved


def vector(direction: Entity, default: Vector) -> Vector:
    if direction is None:
        return default
    x, y, z = (*direction[0], 0.0)[:3]
    length = (x * x + y * y + z * z) ** 0.5
    return x / length, y / length, z / length


def axes(placement: Entity) -> Array:
    if placement is None:
        return np.eye(4)
    if placement.is_a() == "IfcAxis2Placement2D":
        return _frame(placement[0], None, placement[1])
    return _frame(placement[0], placement[1], placement[2])


def operator(transformation: Entity) -> Array:
    matrix = _frame(transformation.LocalOrigin, optional(transformation, "Axis3"), transformation.Axis1)
    if transformation.Axis2 is not None and np.dot(vector(transformation.Axis2, UP), matrix[:3, 1]) < 0:
        matrix[:3, 1] *= -1
    scale = transformation.Scale or 1.0
    matrix[:3, :3] *= [scale, *(optional(transformation, name) or scale for name in ("Scale2", "Scale3"))]
    return matrix


def _frame(origin: Entity, z_axis: Entity, x_axis: Entity) -> Array:
    zx, zy, zz = vector(z_axis, UP)
    xx, xy, xz = vector(x_axis, (1.0, 0.0, 0.0) if abs(zx) < 1 - 1e-9 else (0.0, 1.0, 0.0))
    along = xx * zx + xy * zy + xz * zz
    xx, xy, xz = xx - along * zx, xy - along * zy, xz - along * zz
    length = (xx * xx + xy * xy + xz * xz) ** 0.5
    xx, xy, xz = xx / length, xy / length, xz / length
    ox, oy, oz = (*origin[0], 0.0)[:3]
    yx, yy, yz = zy * xz - zz * xy, zz * xx - zx * xz, zx * xy - zy * xx
    return np.array([[xx, yx, zx, ox], [xy, yy, zy, oy], [xz, yz, zz, oz], [0.0, 0.0, 0.0, 1.0]])
