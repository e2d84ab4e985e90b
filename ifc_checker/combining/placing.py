"""Brings the files into the coordinates of the first, and refuses those that do not meet."""

import math
from collections.abc import Sequence
from itertools import product
from statistics import median
from typing import NamedTuple

import numpy as np
import shapely

from ifc_checker.base.errors import InputError
from ifc_checker.base.text import Text
from ifc_checker.base.units import Metres
from ifc_checker.base.values import Assumption
from ifc_checker.combining.fit import count_in_place, structure_of
from ifc_checker.combining.moving import elements_of, moved
from ifc_checker.geometry import solids
from ifc_checker.geometry.intervals import Interval, length_of, middle_of, overlap
from ifc_checker.geometry.scale import require_plausible_size
from ifc_checker.geometry.shapes import Shape
from ifc_checker.model.elements import Array, Element, Model, Siting
from ifc_checker.model.sizes import DEEPEST_BOND_BEAM, LARGEST_ELEMENT

_SMALLEST_TYPICAL_PART: Metres = 0.15
"""Where most walls, slabs and beams are shorter every way, metres have been declared as centimetres or millimetres."""
_MARKER_REACH: Metres = 1.5
"""The block or the arrows that mark a file's origin reach no farther from it."""

_UNMAPPED = Text(
    "{file} and {other} are taken to share their local coordinates: they fit so, and are not placed on one map.",
    "{file} ile {other} aynı yerel koordinatlarda kabul edildi: böyle örtüşüyorlar ve aynı haritaya bağlı değiller.",
)


class _Envelope(NamedTuple):
    plan: Shape
    heights: Interval

    @property
    def middle(self) -> Array:
        return np.array([self.plan.centroid.x, self.plan.centroid.y, middle_of(self.heights)])

    def gaps_to(self, other: "_Envelope") -> tuple[float, float]:
        """How far apart the two are in plan, and in height."""
        return self.plan.distance(other.plan), max(-overlap(self.heights, other.heights), 0.0)


class _Fitting(NamedTuple):
    """One way to bring a file to another."""

    model: Model
    matrix: Array
    gap: float
    is_local: bool


class Placing(NamedTuple):
    models: list[Model]
    assumed: list[Assumption]
    matrices: list[Array]
    """What takes each file's coordinates to those of the first."""


def placed(models: Sequence[Model]) -> Placing:
    """Each file is fitted to one that is placed already, since a roof meets the walls but not the footings."""
    for model in models:
        _require_plausible_unit(model)
    # A file of pipes or furniture has nothing to meet with, so the building is put together first.
    waiting = sorted(
        range(len(models)), key=lambda number: (not structure_of(models[number]), not _must_meet(models[number]))
    )
    anchor = waiting.pop(0)
    done = {anchor: _Fitting(models[anchor], np.eye(4), 0.0, is_local=False)}
    assumed = []
    while waiting:
        tried = {
            (number, host): _best_fitting(models[number], models[host], done[host])
            for number, host in product(waiting, done)
        }
        (number, host), fitting = min(tried.items(), key=lambda item: (not _must_meet(models[item[0][0]]), item[1].gap))
        if fitting.gap > DEEPEST_BOND_BEAM and _must_meet(models[number]) and _must_meet(models[host]):
            raise InputError(_apart(fitting.model, done[host].model))
        if fitting.is_local and (models[number].siting.to_map or models[host].siting.to_map):
            message = _UNMAPPED(file=models[number].source.file, other=models[host].source.file)
            assumed.append(Assumption("models", models[number].source.file, message))
        done[number] = fitting
        waiting.remove(number)
    back, pivot = _inverse(done[0].matrix), _envelope(models[anchor]).middle
    fittings = [done[number] for number in range(len(models))]
    return Placing(
        [moved(one.model, back, pivot) for one in fittings], assumed, [back @ one.matrix for one in fittings]
    )


def _must_meet(model: Model) -> bool:
    """Whether it has anything that may load the house. A marker at its origin does not."""
    bodies = (solid for element in elements_of(model) for solid in element.solids)
    return bool(structure_of(model)) or any(np.abs(solids.plan_points(one)).max() > _MARKER_REACH for one in bodies)


def _best_fitting(model: Model, host: Model, host_fitting: _Fitting) -> _Fitting:
    """Of the ways to read the two files' coordinates, the first of those under which they fit best."""
    own, other = model.siting, host.siting
    on_the_map = product(_to_map(own), _to_map(other)) if own.to_map or other.to_map else ()
    # Files that are both placed on one map stand where that puts them.
    is_settled = own.to_map and other.to_map and (own.crs == other.crs or not (own.crs and other.crs))
    local = () if is_settled else product(_to_world(own), _to_world(other))
    pivot, target = _envelope(model).middle, _envelope(host_fitting.model)
    fittings = []
    for is_local, pairs in ((False, on_the_map), (True, local)):
        for there, back in pairs:
            matrix = host_fitting.matrix @ (np.eye(4) if np.array_equal(there, back) else _inverse(back) @ there)
            shifted = moved(model, matrix, pivot)
            fittings.append(_Fitting(shifted, matrix, math.hypot(*_envelope(shifted).gaps_to(target)), is_local))
    meeting = [fitting for fitting in fittings if fitting.gap <= DEEPEST_BOND_BEAM]
    if len(meeting) > 1:
        return max(meeting, key=lambda fitting: count_in_place(fitting.model, host_fitting.model))
    return fittings[0] if is_settled and not meeting else min(fittings, key=lambda fitting: fitting.gap)


def _inverse(matrix: Array) -> Array:
    return np.linalg.inv(matrix).astype(np.float64)


def _to_world(siting: Siting) -> list[Array]:
    """Programs differ on whether a world coordinate system is added, taken off or left out."""
    return [np.eye(4)] if siting.world is None else [siting.world, _inverse(siting.world), np.eye(4)]


def _to_map(siting: Siting) -> list[Array]:
    """A file without a map conversion may be drawn in the map's own coordinates."""
    return [conversion @ world for conversion in siting.to_map or [np.eye(4)] for world in _to_world(siting)]


def _envelope(model: Model) -> _Envelope:
    """The prism round its structure, without the marker that many files have at their origin; or round all it has."""
    bodies = [solid for element in structure_of(model) or elements_of(model) for solid in element.solids]
    if bodies:
        points = np.concatenate([solids.plan_points(solid) for solid in bodies])
        return _Envelope(shapely.MultiPoint(points).convex_hull, solids.heights_of(bodies))
    origins = np.array([one.origin for one in model.furnishings if one.origin] or [(0.0, 0.0, 0.0)])
    return _Envelope(shapely.MultiPoint(origins[:, :2]).convex_hull, (origins[:, 2].min(), origins[:, 2].max()))


def _apart(model: Model, host: Model) -> str:
    own, other = _envelope(model), _envelope(host)
    gaps = zip(own.gaps_to(other), ("in plan", "in height"), strict=True)
    distance = " and ".join(f"{gap:.2f} m apart {way}" for gap, way in gaps if round(gap, 2))
    maps = (host.siting.crs, model.siting.crs)
    on_two_maps = (
        f" They are placed on different maps, {' and '.join(maps)}." if all(maps) and maps[0] != maps[1] else ""
    )
    return (
        f"{host.source.file} and {model.source.file} do not meet: they are {distance}, and their middles "
        f"{math.dist(own.middle, other.middle):.2f} m.{on_two_maps} Export both in the same coordinates."
    )


def _require_plausible_unit(model: Model) -> None:
    """Each file is judged alone, since the walls of another would hide its wrong unit."""
    require_plausible_size(model)
    sizes = [_size(element) for element in structure_of(model)]
    if sizes and not _SMALLEST_TYPICAL_PART <= median(sizes) <= LARGEST_ELEMENT:
        raise InputError(
            f"{model.source.file}: its typical element is {median(sizes):.4g} m long. The file's length unit does not "
            "match its numbers; export it again."
        )


def _size(element: Element) -> float:
    points = np.concatenate([solids.plan_points(solid) for solid in element.solids])
    return max(float(np.ptp(points, axis=0).max()), length_of(solids.heights_of(element.solids)))
