"""Makes and deforms the solids of a revised model."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon

from ifc_checker.base.units import Metres
from ifc_checker.combining.moving import in_world
from ifc_checker.designing.changes import Slot, Thickening
from ifc_checker.geometry import solids
from ifc_checker.geometry.axes import Axis
from ifc_checker.geometry.intervals import Interval, length_of, middle_of
from ifc_checker.geometry.shapes import box_round, coordinates, rings_of
from ifc_checker.geometry.tolerances import AREA_NOISE, GRID, MILLIMETRE
from ifc_checker.model.elements import Array, Element, Face, Mesh, Prism, Solid
from ifc_checker.plan.walls.leaves import relabelled

_WIDEST_LEG: Metres = 1.5
"""A solid that reaches farther across a wall has other legs too, as an L or a ring has."""


def prism_of(slot: Slot) -> Prism:
    return Prism([coordinates(slot.plan)[:-1]], slot.bottom, slot.top)


def swept(face: Polygon, axis: Axis, across: Interval) -> Solid:
    """An outline in a wall's plane, drawn out between two offsets."""
    bounds = box_round(face)
    if face.area > bounds.area - AREA_NOISE:
        return prism_of(Slot(axis, *bounds.stretch, *across, *bounds.heights))
    plain = shapely.orient_polygons(face.simplify(GRID))
    rings = [ring[:-1] for ring in rings_of(plain)]
    flat, numbers = np.concatenate(rings), np.cumsum([0, *map(len, rings)]).tolist()
    sides = [in_world(axis, np.column_stack([flat[:, 0], np.full(len(flat), offset)])) for offset in across]
    points = np.concatenate([np.column_stack([side, flat[:, 1]]) for side in sides])
    near: Face = [list(range(first, last)) for first, last in pairwise(numbers)]
    far = [[point + len(flat) for point in reversed(ring)] for ring in near]
    rim = [[[b, a, a + len(flat), b + len(flat)]] for ring in near for a, b in pairwise([*ring, ring[0]])]
    return Mesh(points, [near, far, *rim], bounds.bottom, bounds.top)


def deformed(solid: Solid, change: Callable[[Array], Array]) -> Solid:
    """A solid with each point (x, y, z) mapped. Plan and height must not depend on each other."""
    if isinstance(solid, Mesh):
        points = change(solid.points)
        return Mesh(points, solid.faces, float(points[:, 2].min()), float(points[:, 2].max()))
    rings = [change(np.column_stack([ring, np.full(len(ring), solid.bottom)])) for ring in solid.rings]
    (top,) = change(np.array([[*solid.rings[0][0], solid.top]]))[:, 2].tolist()
    return Prism([ring[:, :2] for ring in rings], float(rings[0][0, 2]), top)


def squeeze(old: Slot, new: Slot) -> Array:
    """The matrix that takes one slot to another on the same axis. It leaves offsets alone."""
    along, rise = new.length / old.length, new.height / old.height
    axis = old.axis
    frame = np.array([[axis.ux, -axis.uy, 0, axis.x], [axis.uy, axis.ux, 0, axis.y], [0, 0, 1, 0], [0, 0, 0, 1]])
    local = np.diag([along, 1.0, rise, 1.0])
    local[[0, 2], -1] = new.start - along * old.start, new.bottom - rise * old.bottom
    matrix: Array = frame @ local @ np.linalg.inv(frame)
    return matrix


def transformed(shape: tuple[Solid, ...], matrix: Array) -> tuple[Solid, ...]:
    return tuple(deformed(solid, lambda points: points @ matrix[:-1, :-1].T + matrix[:-1, -1]) for solid in shape)


def with_lower_foot(member: Element, bottom: float) -> Element:
    """A member of prisms with its underside dropped."""
    foot, _ = solids.heights_of(member.solids)

    def lowered(solid: Solid) -> Solid:
        return solid._replace(bottom=bottom) if solid.bottom < foot + MILLIMETRE else solid

    return member._replace(
        bodies=tuple(body._replace(solids=tuple(map(lowered, body.solids))) for body in member.bodies)
    )


def thickened(element: Element, change: Thickening) -> Element:
    """All that lies to one side of the core's middle moves out with that face. So finishes keep their thickness."""
    core, axis, middle = change.core, change.core.axis, middle_of(change.core.across)

    def widened(solid: Solid) -> Solid:
        is_straight = length_of(solids.offsets([solid], axis)) < _WIDEST_LEG

        def spread(points: Array) -> Array:
            positions, offsets = axis.local(points).T
            is_along = abs(positions - middle_of(core.stretch)) < (core.length + _WIDEST_LEG) / 2
            is_in_the_leg = is_straight | (is_along & (abs(offsets - middle) < _WIDEST_LEG / 2))
            shifts = np.where(offsets > middle, change.left, -change.right) * is_in_the_leg
            return np.asarray(points + shifts[:, None] * (-axis.uy, axis.ux, 0.0))

        return deformed(solid, spread)

    layers = list(element.layers)
    if named := [layer for layer in layers if layer.material == change.material]:
        thickest = max(named, key=lambda layer: layer.thickness)
        layers[layers.index(thickest)] = thickest._replace(thickness=thickest.thickness + change.added)
    return element._replace(
        bodies=tuple(body._replace(solids=tuple(map(widened, body.solids))) for body in relabelled(element)),
        voids=tuple(void._replace(solids=tuple(map(widened, void.solids))) for void in element.voids),
        layers=tuple(layers),
        known_widths=(),
    )
