"""Reduces each wall to straight runs: a core strip in plan and its outline in elevation."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, pairwise
from statistics import fmean
from typing import NamedTuple

import numpy as np
from shapely import Polygon

from ifc_checker.model.elements import Element, Prism, Solid, Void
from ifc_checker.model.materials import Catalogue, Material
from ifc_checker.plan import layers, solids
from ifc_checker.plan.geometry import (
    Axis,
    Interval,
    Point,
    Shape,
    areal,
    clip,
    coordinates,
    extent,
    filled,
    merge,
    polygons,
    union,
)
from ifc_checker.plan.layers import Ply
from ifc_checker.plan.strips import Strip, orient_stubs, strips_of

_THROUGH = 0.8
"""A void that takes less of the core's thickness than this is a recess."""


class Cut(NamedTuple):
    void: Void
    outline: Shape


@dataclass(frozen=True, eq=False)
class Run:
    wall: Element
    axis: Axis
    """The centre line of the core."""
    thickness: float
    faces: Interval
    """The offsets of the whole wall's faces, finishes included."""
    elevation: Shape
    """As (position, height), with the holes of the body but before opening elements are taken out."""
    cuts: tuple[Cut, ...]
    recesses: int
    material: Material
    could_bear: bool
    weight: float
    """Of the core, in kN/m² of face."""
    finish_weight: float
    curved: bool
    thickness_known: bool
    layers_guessed: bool

    @cached_property
    def bounds(self) -> tuple[float, float, float, float]:
        """Start, bottom, end and top."""
        return self.elevation.bounds

    @property
    def length(self) -> float:
        return self.bounds[2] - self.bounds[0]

    @property
    def bottom(self) -> float:
        return self.bounds[1]

    @property
    def top(self) -> float:
        return self.bounds[3]

    @cached_property
    def eaves(self) -> float:
        return eaves_of(self.elevation)

    @cached_property
    def body(self) -> Polygon:
        return self.axis.strip(self.bounds[0], self.bounds[2], *self.faces)


class _Leaf(NamedTuple):
    """The solids of a wall that make one layer, or all of them where layers are not drawn apart."""

    wall: Element
    solids: list[Solid]
    material: Material | None
    others: list[Solid]
    other_weight: float
    could_bear: bool


def eaves_of(elevation: Shape) -> float:
    """The height of the lower end of an elevation's top edge."""
    start, _, end, top = elevation.bounds
    corners = coordinates(elevation).tolist()
    ends = [max(z for along, z in corners if abs(along - position) < 0.02) for position in (start, end)]
    level_top = sum(abs(b[0] - a[0]) for a, b in pairwise(corners) if min(a[1], b[1]) > top - 0.01)
    # A wall with a level top and a notch at one end is no gable.
    return top if level_top > 0.7 * (end - start) else float(min(ends))


def runs_of(walls: Sequence[Element], catalogue: Catalogue) -> list[Run]:
    pairs = [
        (leaf, strip)
        for wall in walls
        if wall.bodies
        for leaf in _leaves(wall, catalogue)
        for strip in strips_of(solids.footprint(leaf.solids))
    ]
    if not pairs:
        return []
    oriented = orient_stubs([strip for _, strip in pairs])
    by_leaf: dict[int, tuple[_Leaf, list[Strip]]] = {}
    for (leaf, _), strip in zip(pairs, oriented, strict=True):
        by_leaf.setdefault(id(leaf), (leaf, []))[1].append(_follow_layers(strip, leaf.wall))
    middle = _middle(oriented)
    return [
        run
        for leaf, strips in by_leaf.values()
        for strip in strips
        for run in _runs(leaf, _narrowest(strip, leaf.solids), _layer_side(leaf.wall, strip, strips, middle), catalogue)
    ]


def _middle(strips: list[Strip]) -> Point:
    centres = [strip.axis.point((strip.start + strip.end) / 2) for strip in strips]
    return fmean(x for x, _ in centres), fmean(y for _, y in centres)


def _leaves(wall: Element, catalogue: Catalogue) -> list[_Leaf]:
    by_material: dict[str, list[Solid]] = {}
    for body in layers.relabelled(wall):
        by_material.setdefault(body.material, []).extend(body.solids)
    if len(by_material) < 2:
        return [_Leaf(wall, wall.solids, None, [], 0.0, True)]

    groups = list(by_material.values())
    shapes = [strips_of(solids.footprint(group)) for group in groups]
    face = max((sum(strip.length for strip in found) for found in shapes), default=0.0)
    plies = [
        Ply(catalogue.of_wall(name), max((strip.thickness for strip in found), default=0.0))
        for name, found in zip(by_material, shapes, strict=True)
    ]
    bears = layers.structural(plies)
    cores = [number for number, flag in enumerate(bears) if flag]
    if not cores:
        cores = [next(number for number, ply in enumerate(plies) if ply.material == layers.main_material(plies))]
    whole = max((strip.length for found in shapes for strip in found), default=0.0)
    # A material that appears on both faces has twice the wall's length.
    coats = [
        Ply(ply.material, sum(strip.thickness * strip.length for strip in found) / whole)
        for number, (ply, found) in enumerate(zip(plies, shapes, strict=True))
        if number not in cores and face
    ]
    share = layers.weight_per_area(coats) / len(cores)
    return [_Leaf(wall, groups[core], plies[core].material, wall.solids, share, bears[core]) for core in cores]


def _follow_layers(strip: Strip, wall: Element) -> Strip:
    """A stub whose layers add up to its length runs the other way."""
    total = sum(layer.thickness for layer in wall.layers)
    return strip.turned() if abs(strip.length - total) < 0.002 < abs(strip.thickness - total) else strip


def _narrowest(strip: Strip, body: list[Solid]) -> Strip:
    """The strip without the plinths and cornices that widen its footprint."""
    if (len(body) == 1 and isinstance(body[0], Prism)) or strip.curved:
        return strip
    across = np.concatenate([strip.axis.local(solids.plan_points(solid))[:, 1] for solid in body])
    if np.abs(across).min() > strip.thickness / 2 - 0.002 and len(body) == 1:
        return strip
    bottom, top = min(solid.bottom for solid in body), max(solid.top for solid in body)
    for share in (0.35, 0.7):
        cut = solids.plan_section(body, bottom + share * (top - bottom)).intersection(strip.shape)
        if cut.area > 0.25 * strip.length * strip.thickness:
            _, _, right, left = extent(strip.axis, cut)
            if left - right < strip.thickness - 0.005:
                strip = strip._replace(axis=strip.axis.shifted((left + right) / 2), thickness=left - right)
    return strip


def _layer_side(wall: Element, strip: Strip, siblings: list[Strip], middle: Point) -> tuple[int, bool]:
    """+1 if the layers are listed from right to left, else -1; and whether that is a guess."""
    if wall.layer_direction is not None:
        x, y = wall.layer_direction
        first = max(siblings, key=lambda other: abs(y * other.axis.ux - x * other.axis.uy))
        leftwards = y * first.axis.ux - x * first.axis.uy
        if abs(y * strip.axis.ux - x * strip.axis.uy) > 0.9 and not strip.curved and len(siblings) < 3:
            return (1 if y * strip.axis.ux - x * strip.axis.uy > 0 else -1), False
        if abs(leftwards) > 0.7:
            # The legs of a bent wall keep their layers on the same side of its middle.
            centre = _middle(siblings)
            same_side = first.axis.offset(centre) * strip.axis.offset(centre) >= -1e-9
            return (1 if (leftwards > 0) == same_side else -1), len(siblings) > 2
    # Authoring tools list layers from the outside in.
    return (1 if strip.axis.offset(middle) > 0 else -1), True


def _runs(leaf: _Leaf, strip: Strip, side: tuple[int, bool], catalogue: Catalogue) -> Iterator[Run]:
    wall, half = leaf.wall, strip.thickness / 2
    faces, known, guessed = (-half, half), True, False
    if leaf.material is not None:
        plies, bears = [Ply(leaf.material, strip.thickness)], [leaf.could_bear]
        right, left = solids.offsets(leaf.others, strip.axis)
        faces = (right if right > -half - 0.5 else -half, left if left < half + 0.5 else half)
    elif len(wall.layers) > 1:
        plies = layers.fitted(
            layers.joined([Ply(catalogue.of_wall(n), t) for n, t in wall.layers if t > 0]), strip.thickness
        )
        guessed = side[1] and [ply.thickness for ply in plies] != [ply.thickness for ply in plies[::-1]]
        plies = plies[:: side[0]] or [Ply(catalogue.of_wall(""), strip.thickness)]
        bears = layers.structural(plies)
    else:
        material, known = layers.single_material(wall.materials, f"{wall.name} {wall.description}".strip(), catalogue)
        plies, bears = [Ply(material, strip.thickness)], [material.kind in ("masonry", "concrete", None)]

    total = sum(ply.thickness for ply in plies)
    coats = layers.weight_per_area([ply for ply, flag in zip(plies, bears, strict=True) if not flag])
    cores = [
        (ply, sum(before.thickness for before in plies[:number]) + (ply.thickness - total) / 2)
        for number, ply in enumerate(plies)
        if bears[number]
    ]
    for ply, centre in cores or [(Ply(layers.main_material(plies), total), 0.0)]:
        axis = strip.axis.shifted(centre)
        elevation, niches = _elevation(leaf.solids, strip, axis, ply.thickness)
        if elevation.area > 1e-4:
            cuts, recesses = _cuts(wall.voids, axis, ply.thickness, elevation)
            material = ply.material
            unit_weight = material.unit_weight if material.kind else catalogue.unit_weight("masonry")
            yield Run(
                wall=wall,
                axis=axis,
                thickness=ply.thickness,
                faces=(faces[0] - centre, faces[1] - centre),
                elevation=elevation,
                cuts=cuts,
                recesses=recesses + niches,
                material=material,
                could_bear=bool(cores),
                weight=unit_weight * ply.thickness if cores else coats,
                finish_weight=leaf.other_weight + (coats / len(cores) if cores else 0.0),
                curved=strip.curved,
                thickness_known=known,
                layers_guessed=guessed,
            )


def _elevation(body: list[Solid], strip: Strip, axis: Axis, thickness: float) -> tuple[Shape, int]:
    """The section through the core, and the number of niches that it crossed but that do not go through."""
    # Layers of a mitred wall end at different places, so a straight strip's own ends are not exact for them.
    slack = 1e-4 if strip.curved else abs(axis.offset(strip.axis.point(0.0))) + 1e-4

    def cut_at(offset: float) -> Shape:
        return clip(solids.section(body, axis.shifted(offset)), strip.start - slack, -1e9, strip.end + slack, 1e9)

    elevation = cut_at(0.0)
    if not any(part.interiors for part in polygons(elevation)):
        return elevation, 0
    skins = union(cut_at(side * (_THROUGH - 0.5) * thickness) for side in (-1, 1))
    holes = polygons(filled(elevation).difference(elevation))
    niches = [hole for hole in holes if hole.difference(skins).area < 0.01 * hole.area]
    return union([elevation, *niches]), len(niches)


def _cuts(voids: Sequence[Void], axis: Axis, thickness: float, elevation: Shape) -> tuple[tuple[Cut, ...], int]:
    cuts: list[Cut] = []
    recesses: list[tuple[Cut, Interval]] = []
    envelope = elevation.envelope
    for void in voids:
        if not void.solids:
            continue
        right, left = solids.offsets(void.solids, axis)
        right, left = max(right, -thickness / 2), min(left, thickness / 2)
        if left - right > 0.005:
            outline = solids.section(void.solids, axis.shifted((left + right) / 2))
            if outline.intersection(envelope).area > 1e-3:
                # What holds a door or window goes through, however shallow it was drawn.
                if left - right >= _THROUGH * thickness or void.kind:
                    cuts.append(Cut(void, outline))
                else:
                    recesses.append((Cut(void, outline), (right, left)))
    joined = set()
    for (one, depth), (other, other_depth) in combinations(recesses, 2):
        if sum(left - right for right, left in merge([depth, other_depth], 0.0)) >= _THROUGH * thickness:
            through = areal(one.outline.intersection(other.outline))
            if through.area > 1e-3:
                cuts.append(Cut(one.void, through))
                joined |= {id(one), id(other)}
    return tuple(cuts), len(recesses) - len(joined)
