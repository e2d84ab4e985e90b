"""From the elements of a file to buildings, storeys and each wall's role."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import median
from typing import NamedTuple

import numpy as np
import shapely

from ifc_checker.base.errors import InputError
from ifc_checker.model.elements import Element, Model
from ifc_checker.model.materials import Catalogue
from ifc_checker.model.project import Project
from ifc_checker.plan import roles, solids
from ifc_checker.plan.geometry import Axis, Index
from ifc_checker.plan.grouping import Structure, structures
from ifc_checker.plan.levels import HEADROOM, find_floors, ground_level, heights_of
from ifc_checker.plan.members import Member, member
from ifc_checker.plan.pieces import Piece, cut
from ifc_checker.plan.roles import Role
from ifc_checker.plan.runs import Run, runs_of
from ifc_checker.plan.storeys import Setting, Storey, build_storey

_PLAUSIBLE_HEIGHT = (0.1, 150.0)


@dataclass(frozen=True, eq=False)
class Building:
    name: str
    frame: Axis
    """The building's own x axis, through the middle of its plan."""
    ground_level: float
    storeys: tuple[Storey, ...]
    structure: Structure
    below: tuple[Piece, ...]
    above: dict[Piece, Role]
    """Gables, parapets and whatever else rises above the top storey."""
    has_roof_room: bool
    follows_flags: bool
    unreadable_walls: dict[Storey | None, list[Element]]
    """By storey; under None where the storey is not known."""

    @property
    def gables(self) -> list[Piece]:
        """Over the top storey, and over lower wings."""
        piles = (self.above, *(storey.roles for storey in self.storeys))
        return [piece for role_of in piles for piece, role in role_of.items() if role is roles.GABLE]


class Plan(NamedTuple):
    buildings: tuple[Building, ...]
    roles: dict[str, Role]
    """By GlobalId, for every wall of the file."""
    catalogue: Catalogue
    unreadable_members: tuple[Element, ...]
    lost_elements: tuple[str, ...]


def build_plan(model: Model, project: Project) -> Plan:
    _require_plausible_size(model)
    catalogue = Catalogue(project.materials)
    runs = runs_of(model.walls, catalogue)
    bands = _concrete_bands(runs)
    band_walls = list({id(run.wall): run.wall for run in bands}.values())

    def members(elements: Iterable[Element]) -> list[Member]:
        return [found for element in elements if element.bodies and (found := member(element, catalogue))]

    everything = Structure(
        [run for run in runs if run not in bands],
        members(model.slabs),
        members([*model.beams, *band_walls]),
        members(model.columns),
        members(model.footings),
        shapely.Polygon(),
    )
    found, apart = structures(everything)

    measured = {id(run.wall) for run in runs}
    unreadable = [wall for wall in model.walls if id(wall) not in measured and not wall.is_container]
    blocking = [wall for wall in unreadable if not roles.is_listed(wall, project.walls.exclude)]
    claims: list[tuple[Element, Role]] = [(run.wall, roles.DETACHED) for run in apart]
    claims += [(wall, roles.BAND) for wall in band_walls]
    claims += [(wall, roles.CONTAINER) for wall in model.walls if wall.is_container]
    claims += [(wall, roles.unreadable(wall.problem or _shapeless(wall))) for wall in unreadable]

    buildings: list[Building] = []
    for structure in found:
        if building := _building(structure, model, project, blocking, [other.name for other in buildings]):
            buildings.append(building)
            claims += [(piece.run.wall, roles.FOUNDATION) for piece in building.below if not piece.is_sliver]
            for role_of in (building.above, *(storey.roles for storey in building.storeys)):
                claims += [(piece.run.wall, role) for piece, role in role_of.items() if not piece.is_sliver]

    by_wall: dict[str, list[Role]] = {}
    for wall, role in claims:
        by_wall.setdefault(wall.global_id, []).append(role)
    role_by_id = {wall.global_id: roles.strongest(by_wall.get(wall.global_id, [roles.LOW])) for wall in model.walls}
    others = tuple(element for element in (*model.slabs, *model.beams, *model.columns) if element.problem)
    return Plan(tuple(buildings), role_by_id, catalogue, others, model.lost_elements)


def _require_plausible_size(model: Model) -> None:
    walls = [wall for wall in model.walls if wall.bodies]
    heights = [max(solid.top for solid in wall.solids) - min(solid.bottom for solid in wall.solids) for wall in walls]
    if heights and not _PLAUSIBLE_HEIGHT[0] <= (typical := median(heights)) <= _PLAUSIBLE_HEIGHT[1]:
        wall, height = min(zip(walls, heights, strict=True), key=lambda pair: abs(pair[1] - typical))
        raise InputError(
            f"{model.source.file}: wall '{wall.name}' ({wall.global_id}) is {height:.4g} m high, and most others are "
            "like it. The file's length unit does not match its numbers; export it again."
        )


def _shapeless(wall: Element) -> str:
    points = np.concatenate([solids.plan_points(solid) for solid in wall.solids])
    width, depth = np.ptp(points, axis=0)
    return f"its body, {width:.2f} by {depth:.2f} m in plan, has no wall's shape (is a size off by a unit?)"


def _concrete_bands(runs: list[Run]) -> set[Run]:
    """Bond beams and lintels that were drawn with the wall tool."""
    low = [run for run in runs if run.material.kind == "concrete" and run.top - run.bottom <= 0.6]
    masonry = [run for run in runs if run.could_bear and run.material.kind != "concrete"] if low else []
    index = Index(masonry, [run.body for run in masonry])
    return {
        band
        for band in low
        if any(
            abs(band.axis.sin(run.axis)) < 0.03 and run.bottom + 1.5 < band.bottom < run.top + 0.1
            for run in index.near(band.body)
        )
    }


def main_direction(runs: Sequence[Run]) -> float:
    """The angle, within 45° of the world's x axis, that most wall length is parallel or square to."""
    angles = np.array([math.atan2(run.axis.uy, run.axis.ux) for run in runs])
    lengths = np.array([run.length * run.thickness for run in runs])
    candidates = np.unique((angles % (math.pi / 2)).round(4))
    off = (angles[None, :] - candidates[:, None] + math.pi / 4) % (math.pi / 2) - math.pi / 4
    close = np.abs(off) < 0.01
    best = int((close @ lengths).round(6).argmax())
    angle = candidates[best] + np.average(off[best, close[best]], weights=lengths[close[best]])
    return float((angle + math.pi / 4 - 1e-9) % (math.pi / 2) - math.pi / 4 + 1e-9)


def _building(
    structure: Structure, model: Model, project: Project, unreadable: list[Element], taken: list[str]
) -> Building | None:
    homes = Counter(run.wall.level.building for run in structure.runs if run.wall.level)
    home = homes.most_common(1)[0][0] if homes else None
    levels = [level for level in model.levels if home in (None, level.building)]
    floors, has_roof_room = find_floors(structure, levels)
    if not floors:
        return None
    given = project.site.ground_level
    ground = ground_level(floors, levels) if given is None else given
    cutting = cut(structure.runs, floors, structure.slabs)
    above_ground = [piece for pile in cutting.storeys for piece in pile if piece.ceiling > ground + 1.0]
    angle = main_direction([run for run in structure.runs if run.could_bear] or structure.runs)
    fillings = [
        (void, shapely.LineString(solids.plan_points(void.solids[0])).convex_hull) for void in model.loose_fillings
    ]
    setting = Setting(structure, fillings, project.walls, roles.flags_separate(above_ground), angle, ground)

    tops = [floor.height for floor in floors[1:]] + [cutting.top]
    storeys = [
        build_storey(floor, top, floor is floors[-1], pieces, setting)
        for floor, top, pieces in zip(floors, tops, cutting.storeys, strict=True)
    ]
    lost: dict[Storey | None, list[Element]] = {}
    heights = heights_of(levels)
    for wall in unreadable:
        height = heights.get(wall.level) if wall.level else None
        near = [storey for storey in storeys if height is not None and abs(storey.elevation - height) < 1.0]
        lost.setdefault(near[0] if near and len(set(heights.values())) > 1 else None, []).append(wall)

    centre = structure.hull.centroid
    name = home or "Building"
    return Building(
        name=next(
            label for n in range(1, len(taken) + 2) if (label := name if n == 1 else f"{name} ({n})") not in taken
        ),
        frame=Axis(centre.x, centre.y, math.cos(angle), math.sin(angle)),
        ground_level=ground,
        storeys=tuple(storeys),
        structure=structure,
        below=tuple(cutting.below),
        above={piece: _role_above(piece, storeys) for piece in cutting.above},
        has_roof_room=has_roof_room or _has_room_under_hips(cutting.above, storeys[-1], structure.slabs),
        follows_flags=setting.follow_flags,
        unreadable_walls=lost,
    )


def _has_room_under_hips(above: Sequence[Piece], storey: Storey, slabs: Sequence[Member]) -> bool:
    """Knee walls on a floor, under a roof with headroom but with no gable to show it."""
    roofs = [slab.shape for slab in slabs if not slab.is_level and slab.top > storey.top + HEADROOM]
    knee_walls = [piece for piece in above if piece.run.could_bear and piece.height >= 0.4]
    has_floor = any(line.slabs for line in storey.lines)
    return has_floor and any(
        piece.core.intersects(roof) for piece in knee_walls if piece.eaves > storey.top + 0.4 for roof in roofs
    )


def _role_above(piece: Piece, storeys: Sequence[Storey]) -> Role:
    run = piece.run
    if run.thickness < 0.06 or (not run.could_bear and run.material.kind == "finish" and run.material.type != "board"):
        return roles.COAT
    if piece.bounds[3] - piece.eaves > 0.25 or piece.height > 2.2:
        under = [line for line in storeys[-1].line_index.near(piece.core, 0.0) if abs(line.axis.sin(piece.axis)) < 0.05]
        return roles.GABLE if run.could_bear and under else roles.LOW if run.could_bear else roles.LIGHT
    return roles.PARAPET
