"""Extrusions cut by half-spaces, as under a sloping roof.

The kernel takes up to a third of a second for one such wall. Cutting convex blocks by planes takes a millisecond.
"""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ifc_checker.ifc import profiles
from ifc_checker.ifc.entities import Entity, NeedsKernelError
from ifc_checker.ifc.facets import Facets, numbered
from ifc_checker.ifc.placements import UP, Vector, apply, axes, vector
from ifc_checker.ifc.profiles import Units
from ifc_checker.model.elements import Array

_ON_PLANE = 1e-4
_THINNEST = 0.002
_MOST_BLOCKS = 40
_MOST_CUTTERS = 500
Block = list[list[Vector]]
"""The faces of a convex solid, anticlockwise seen from outside."""


class Plane(NamedTuple):
    """It has x·a + y·b + z·c + d > 0 in front."""

    a: float
    b: float
    c: float
    d: float


def clipped(item: Entity, units: Units) -> list[Facets]:
    """The convex blocks that are left, in the file's unit."""
    cutters: list[list[Plane]] = []
    while item.is_a("IfcBooleanResult"):
        if item[0] != "DIFFERENCE" or len(cutters) > _MOST_CUTTERS:
            raise NeedsKernelError
        cutters[:0] = _cutters(item[2], units)
        item = item[1]
    blocks = [_block(item, units)]
    # Unbounded cuts go first: they never add a block.
    for planes in sorted(cutters, key=len):
        blocks = [rest for block in blocks for rest in _without(block, planes, _ON_PLANE / units.metres)]
        if not 0 < len(blocks) <= _MOST_BLOCKS:
            raise NeedsKernelError
    # Two boundaries that nearly meet leave a fin between them, as high as the uncut wall.
    solid = [block for block in blocks if len(blocks) == 1 or _width(block) > _THINNEST / units.metres]
    return [numbered([[face] for face in block]) for block in solid or blocks]


def _width(block: Block) -> float:
    """Measured at right angles to the block's largest face."""
    faces = [np.array(face) - block[0][0] for face in block]
    normal = max((np.cross(face, np.roll(face, -1, 0)).sum(0) for face in faces), key=lambda one: float(one @ one))
    return float(np.ptp(np.concatenate(faces) @ normal) / (np.linalg.norm(normal) or 1.0))


def _block(item: Entity, units: Units) -> Block:
    if item.is_a() != "IfcExtrudedAreaSolid":
        raise NeedsKernelError
    outline, *holes = profiles.rings(item[0], units)
    if holes or not _is_convex(outline := _anticlockwise(outline)):
        raise NeedsKernelError
    matrix, direction = axes(item[1]), np.array(vector(item[2], UP)) * item[3]
    base = apply(matrix, outline if direction[2] > 0 else outline[::-1])
    lower, upper = ([(x, y, z) for x, y, z in ring.tolist()] for ring in (base, base + matrix[:3, :3] @ direction))
    sides = [[lower[n - 1], lower[n], upper[n], upper[n - 1]] for n in range(len(lower))]
    return [lower[::-1], upper, *sides]


def _cutters(operand: Entity, units: Units) -> list[list[Plane]]:
    """Convex regions to take away, each lying behind all of its planes."""
    if not operand.is_a("IfcHalfSpaceSolid") or operand[0].is_a() != "IfcPlane":
        raise NeedsKernelError
    frame = axes(operand[0][0])
    # With the agreement flag set, the normal points away from the half-space.
    base = _plane(frame[:3, 2] * (1 if operand[1] else -1), frame[:3, 3])
    if operand.is_a() != "IfcPolygonalBoundedHalfSpace":
        return [[base]]
    frame, cutters = axes(operand[2]), []
    for part in _convex_parts(profiles.ring(operand[3], units)):
        edges = np.roll(part, -1, 0) - part
        normals = (edges[:, ::-1] * (1, -1) / np.hypot(*edges.T)[:, None]) @ frame[:3, :2].T
        cutters.append([base, *map(_plane, normals, apply(frame, part))])
    return cutters


def _plane(normal: Array, point: Array) -> Plane:
    a, b, c = normal.tolist()
    return Plane(a, b, c, -float(normal @ point))


def _turns(ring: Array) -> list[float]:
    """The angle by which a ring turns left at each corner."""
    corners = [complex(x, y) for x, y in ring.tolist()]
    edges = [b - a for a, b in pairwise(corners + corners[:1])]
    return [math.atan2((turn := b * a.conjugate()).imag, turn.real) for a, b in pairwise(edges + edges[:1])]


def _anticlockwise(ring: Array) -> Array:
    return ring if sum(_turns(ring)) > 0 else ring[::-1]


def _is_convex(ring: Array) -> bool:
    return all(-1e-6 < turn < math.pi - 1e-6 for turn in _turns(ring))


def _convex_parts(ring: Array) -> list[Array]:
    if _is_convex(ring := _anticlockwise(ring)):
        return [ring]
    import shapely

    if not (boundary := shapely.Polygon(ring)).is_valid:
        raise NeedsKernelError
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(boundary))
    return [_anticlockwise(shapely.get_coordinates(triangle)[:3]) for triangle in triangles]


def _without(block: Block, planes: list[Plane], tolerance: float) -> Iterator[Block]:
    outside, inside = [], block
    for plane in planes:
        a, b, c, d = plane
        ahead = [a * x + b * y + c * z + d for face in inside for x, y, z in face]
        if min(ahead) > -tolerance:
            yield block
            return
        if max(ahead) > tolerance:
            outside.append((inside, plane))
            inside = _behind(inside, plane)
    for rest, (a, b, c, d) in outside:
        # Blocks that are left side by side overlap by a hair, so that no crack shows between them.
        yield _behind(rest, Plane(-a, -b, -c, -d - tolerance / 2 * (len(outside) > 1)))


def _behind(block: Block, plane: Plane) -> Block:
    a, b, c, d = plane
    ahead = {point: a * point[0] + b * point[1] + c * point[2] + d for face in block for point in face}
    kept: Block = []
    rim: dict[Vector, None] = {}
    for face in block:
        ring: dict[Vector, None] = {}
        for first, last in pairwise(face + face[:1]):
            if ahead[first] <= 0:
                ring[first] = None
            if (ahead[first] > 0) != (ahead[last] > 0):
                # In this order, both faces of an edge find the very same point.
                p, q = (first, last) if ahead[last] > 0 else (last, first)
                share = ahead[p] / (ahead[p] - ahead[q])
                hit = (p[0] + (q[0] - p[0]) * share, p[1] + (q[1] - p[1]) * share, p[2] + (q[2] - p[2]) * share)
                ring[hit] = rim[hit] = None
        if len(ring) > 2:
            kept.append(list(ring))
    return [*kept, _in_order(list(rim), plane)] if len(rim) > 2 else kept


def _in_order(rim: list[Vector], plane: Plane) -> list[Vector]:
    """The corners of a cut, anticlockwise seen from the plane's front."""
    normal = max(range(3), key=lambda axis: abs(plane[axis]))
    u, v = (normal + 1) % 3, (normal + 2) % 3
    middle = [sum(point[axis] for point in rim) / len(rim) for axis in (u, v)]
    return sorted(rim, key=lambda at: math.atan2(at[v] - middle[1], at[u] - middle[0]), reverse=plane[normal] < 0)
