"""What covers each storey: its slabs, modelled or declared, and the loads on them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from ifc_checker.analysis.tributary import PointLoads, joined
from ifc_checker.base.text import Text
from ifc_checker.base.values import UndeterminedError
from ifc_checker.geometry.axes import Axis
from ifc_checker.geometry.shapes import EMPTY, Shape, areal, grow, union
from ifc_checker.model.elements import Array
from ifc_checker.model.materials import Catalogue
from ifc_checker.model.project import DeclaredFloor, Project
from ifc_checker.plan.result import Building, Member, Storey

_CELL = 0.125
_ON_THE_GROUND = 1.0
_LEAST_FLOOR, _LEAST_ROOF, _LEAST_DIAPHRAGM = 0.5, 0.9, 2 / 3

NO_FLOOR = Text(
    "The floor over '{storey}' is not modelled. Model it, or describe it under declared.floors.",
    "'{storey}' üstündeki döşeme modellenmemiş. Modelleyin veya declared.floors altında tanımlayın.",
)
NO_ROOF = Text(
    "The roof over '{storey}' is not modelled, or not all of it. Model it, or describe it under declared.roof.",
    "'{storey}' üstündeki çatı modellenmemiş veya eksik. Modelleyin veya declared.roof altında tanımlayın.",
)
_NO_WEIGHT = Text(
    "declared.{key} needs its weight in kN/m², or for concrete its thickness.",
    "declared.{key} için kN/m² cinsinden ağırlık (weight), betonarme ise kalınlık (thickness) gerekir.",
)


class Gap(NamedTuple):
    """A part of a storey that no modelled slab covers."""

    shape: Shape
    key: str
    declared: DeclaredFloor | None
    cause: Text


class Cover(NamedTuple):
    slabs: tuple[Member, ...]
    """Finishes drawn as slabs too."""
    shape: Shape
    """Of the structural slabs."""
    gaps: tuple[Gap, ...]
    is_rigid: bool
    floor_is_concrete: bool
    """Of the part that the next storey stands on."""


def level_of(member: Member, storeys: Sequence[Storey]) -> int | None:
    """The storey that carries a slab, beam or column; None for what lies on the ground."""
    if member.top < storeys[0].elevation + min(_ON_THE_GROUND, storeys[0].height / 2):
        return None
    if not member.is_prism:
        # A roof's eaves may hang below the floor of the storey that it covers.
        centre = member.shape.centroid
        for number, storey in reversed(list(enumerate(storeys))):
            if member.top > storey.elevation + _ON_THE_GROUND and storey.outline.contains(centre):
                return number
    height = (member.bottom + member.top) / 2 if member.is_prism else member.bottom + 0.3
    return next((n for n, above in enumerate(storeys[1:]) if height < above.elevation + 0.7), len(storeys) - 1)


def covers_of(building: Building, project: Project) -> list[Cover]:
    storeys = building.storeys
    by_level: list[list[Member]] = [[] for _ in storeys]
    for slab in building.structure.slabs:
        if (level := level_of(slab, storeys)) is not None:
            by_level[level].append(slab)
    structural = [[slab for slab in slabs if not (slab.is_finish and slab.is_level)] for slabs in by_level]
    covers = []
    for level, storey in enumerate(storeys):
        outline, upper = storey.outline, storeys[level + 1].outline if level + 1 < len(storeys) else EMPTY
        shape = union(slab.net_shape for slab in structural[level])
        # Slabs are often drawn to the walls' inner faces.
        rooms = outline.difference(union(grow(line.shape, 0.06) for line in storey.lines))
        overhead = union(slab.shape for slabs in structural[level:] for slab in slabs)
        gaps = []
        floor, roof = areal(rooms.intersection(upper)), rooms.difference(grow(upper, 0.1)).difference(overhead)
        if floor.difference(shape).area > (1 - _LEAST_FLOOR) * max(floor.area, 1.0):
            missing = areal(outline.intersection(upper)).difference(shape)
            gaps.append(Gap(missing, "floors", project.declared.floors, NO_FLOOR(storey=storey.name)))
        if roof.area > (1 - _LEAST_ROOF) * rooms.area or (not upper.area and not structural[level]):
            missing = outline.difference(upper).difference(overhead)
            gaps.append(Gap(missing, "roof", project.declared.roof, NO_ROOF(storey=storey.name)))
        declared = project.declared.floors if upper.area else project.declared.roof
        concrete = [slab.net_shape for slab in structural[level] if _acts_as_concrete(slab, declared)]
        concrete += [gap.shape for gap in gaps if gap.declared and gap.declared.material == "concrete"]
        is_rigid = bool(concrete) and union(concrete).intersection(rooms).area >= _LEAST_DIAPHRAGM * rooms.area
        floor_is_concrete = union(concrete).intersection(floor).area >= _LEAST_DIAPHRAGM * floor.area
        covers.append(Cover(tuple(by_level[level]), shape, tuple(gaps), is_rigid, floor_is_concrete))
    return covers


def _acts_as_concrete(slab: Member, declared: DeclaredFloor | None) -> bool:
    if slab.material.kind is None:
        return declared.material == "concrete" if declared else slab.is_level
    return slab.material.kind == "concrete"


def spread(shape: Shape, load: Sequence[float], frame: Axis) -> PointLoads:
    """A load laid evenly on a plan shape, at the centres of a grid that turns and mirrors with the building."""
    local = shapely.transform(shape, frame.local)
    west, south, east, north = local.bounds

    def centres(low: float, high: float) -> Array:
        count = min(int((high - low) / _CELL + 0.7531) + 1, 2000)
        return low + (np.arange(count) + 0.5) * (high - low) / count

    x, y = (values.ravel() for values in np.meshgrid(centres(west, east), centres(south, north)))
    # Grown by a hair, so that a centre exactly on an edge counts the same however the plan is turned.
    inside = shapely.contains_xy(grow(local, 1e-5), x, y)
    points = np.column_stack([x[inside], y[inside]]) if inside.any() else shapely.get_coordinates(local.centroid)
    return PointLoads(points, np.tile(np.divide(load, len(points)), (len(points), 1)))


def slab_loads(
    building: Building, level: int, cover: Cover, weights: dict[Member, float], project: Project, catalogue: Catalogue
) -> PointLoads:
    storey, loads = building.storeys[level], project.loads
    parts: list[tuple[Shape, tuple[float, float, float]]] = [
        (slab.net_shape, (weights[slab] / max(slab.net_shape.area, 1e-9), 0.0, 0.0)) for slab in cover.slabs
    ]
    parts += [(gap.shape, (_declared_weight(gap, catalogue), 0.0, 0.0)) for gap in cover.gaps]
    loaded = union([cover.shape, *(gap.shape for gap in cover.gaps)])
    floor_load = (loads.finishes, loads.live, 0.0)
    if level + 1 < len(building.storeys):
        upper = building.storeys[level + 1].outline
        terrace_load = (loads.roof_finishes, max(loads.live, loads.roof_live), loads.snow)
        parts += [(areal(loaded.intersection(upper)), floor_load), (loaded.difference(upper), terrace_load)]
    else:
        parts.append((loaded, (loads.roof_finishes, loads.roof_live, loads.snow)))
        if building.has_roof_room:
            parts.append((storey.outline, floor_load))
    if storey.is_basement:
        # Beside a partial basement the floor lies on the ground.
        parts = [(areal(shape.intersection(storey.outline)), load) for shape, load in parts]
    return joined(
        [
            spread(shape, [shape.area * one for one in load], building.frame)
            for shape, load in parts
            if shape.area > 1e-4
        ]
    )


def _declared_weight(gap: Gap, catalogue: Catalogue) -> float:
    if gap.declared is None:
        raise UndeterminedError(gap.cause)
    if gap.declared.weight is not None:
        return gap.declared.weight
    if gap.declared.material == "concrete" and gap.declared.thickness:
        return gap.declared.thickness * catalogue.unit_weight("concrete")
    raise UndeterminedError(_NO_WEIGHT(key=gap.key))
