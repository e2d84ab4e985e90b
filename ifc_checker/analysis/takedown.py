"""Carries the building's weight from the roof down to the ground."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from ifc_checker.analysis.floors import Cover, level_of, slab_loads
from ifc_checker.analysis.piers import Pier
from ifc_checker.analysis.tributary import PointLoads, Walls, along, joined
from ifc_checker.analysis.weights import LineWeight, line_weights, member_weights, piece_weight
from ifc_checker.base.text import Text
from ifc_checker.base.values import UndeterminedError
from ifc_checker.geometry.index import Index
from ifc_checker.geometry.shapes import grow
from ifc_checker.model.elements import Array
from ifc_checker.model.materials import Catalogue
from ifc_checker.model.project import Project
from ifc_checker.plan.result import Building, Line, Member, Piece

_NO_WALLS = Text(
    "'{storey}' has no bearing wall to carry what is above it. Check walls.bearing, walls.min_thickness "
    "and walls.include.",
    "'{storey}' katında üstündekileri taşıyacak duvar yok. walls.bearing, walls.min_thickness ve walls.include "
    "ayarlarını denetleyin.",
)


@dataclass(frozen=True, eq=False)
class StoreyLoads:
    """Loads have three columns: dead, live and snow."""

    walls: Walls
    is_rigid: bool
    masses: PointLoads
    """All that belongs to the storey, lumped at its top for the earthquake."""
    carried: dict[Line, tuple[Array, Array]]
    """What the floor or roof lays on each line: positions and loads."""
    masonry: dict[Line, LineWeight]
    at_top: Array
    at_foot: Array
    """A row for each pier."""


class Takedown(NamedTuple):
    storeys: tuple[StoreyLoads, ...]
    beside_walls: Array
    """Partitions that stand on the ground."""
    beside_basement: Array
    """Piers that stand on the ground beside a basement."""

    @property
    def reaction(self) -> Array:
        total: Array = self.storeys[0].at_foot.sum(0) + self.beside_walls + self.beside_basement
        return total


def take_down(
    building: Building, piers: Sequence[Sequence[Pier]], covers: Sequence[Cover], project: Project, catalogue: Catalogue
) -> Takedown:
    storeys, structure, frame = building.storeys, building.structure, building.frame
    for storey, its_piers in zip(storeys, piers, strict=True):
        if not its_piers:
            raise UndeterminedError(_NO_WALLS(storey=storey.name))
    weights = member_weights([*structure.slabs, *structure.beams, *structure.columns])
    slabs = Index(structure.slabs, [slab.shape for slab in structure.slabs])
    found: list[StoreyLoads] = []
    beside_walls, beside_basement, partitions_above = np.zeros(3), np.zeros(3), joined([])
    for level in reversed(range(len(storeys))):
        storey, walls = storeys[level], Walls(piers[level], frame)
        in_lines = {part.piece for line in storey.lines for part in line.placed}
        others = [piece for piece in storey.roles if piece not in in_lines]
        standing = [piece for piece in others if storey.roles[piece].name != "finish"]
        hanging = [piece for piece in others if storey.roles[piece].name == "finish"]
        hanging += building.above if level == len(storeys) - 1 else ()
        masonry = line_weights(storey, slabs)
        own = {line: _masonry_points(line, weight, building) for line, weight in masonry.items()}
        overhead = joined(
            [
                slab_loads(building, level, covers[level], weights, project, catalogue),
                _member_loads(building, level, weights),
                _piece_loads(hanging, slabs, building),
                *(loads for line, loads in own.items() if line not in walls.numbers),
            ]
        )
        partitions = _piece_loads(standing, slabs, building)
        masses = joined([overhead, partitions, *(own[line] for line in walls.lines)])

        partitions_above, _, on_soil = _over(building, level, partitions_above)
        carried = walls.on_lines(joined([overhead, partitions_above]))
        at_top = walls.on_piers(carried) + walls.on_piers(_masonry_on_lines(walls, masonry, 1.0))
        beside_walls += on_soil
        if found:
            upper, headings = _pier_feet(found[0])
            upper, is_carried, on_soil = _over(building, level, upper)
            at_top += walls.on_piers(walls.on_lines(upper, headings[is_carried]))
            beside_basement += on_soil
        at_foot = at_top + walls.on_piers(_masonry_on_lines(walls, masonry, 0.0))
        found.insert(0, StoreyLoads(walls, covers[level].is_rigid, masses, carried, masonry, at_top, at_foot))
        partitions_above = partitions
    return Takedown(tuple(found), beside_walls + partitions_above.loads.sum(0), beside_basement)


def _dead(weights: Array) -> Array:
    return np.outer(weights, (1.0, 0.0, 0.0))


def _masonry_points(line: Line, weight: LineWeight, building: Building) -> PointLoads:
    points = np.array([line.axis.point(position) for position in weight.positions.tolist()])
    return PointLoads(building.frame.local(points), _dead(weight.weights))


def _masonry_on_lines(
    walls: Walls, masonry: dict[Line, LineWeight], is_overhead: float
) -> dict[Line, tuple[Array, Array]]:
    return {
        line: (masonry[line].positions, _dead(masonry[line].weights * (masonry[line].is_overhead == is_overhead)))
        for line in walls.lines
    }


def _piece_loads(pieces: Sequence[Piece], slabs: Index[Member], building: Building) -> PointLoads:
    parts = []
    for piece in pieces:
        first, last = building.frame.local(np.array([piece.axis.point(end) for end in piece.stretch]))
        parts.append(along(first, last, (piece_weight(piece, slabs), 0.0, 0.0)))
    return joined(parts)


def _member_loads(building: Building, level: int, weights: dict[Member, float]) -> PointLoads:
    in_walls: dict[Member, list[tuple[Line, float, float]]] = {}
    for line in building.storeys[level].lines:
        for beam in line.beams:
            in_walls.setdefault(beam.member, []).append((line, beam.start, beam.end))
    parts = []
    for member in (*building.structure.beams, *building.structure.columns):
        if level_of(member, building.storeys) != level:
            continue
        length = sum(end - start for _, start, end in in_walls.get(member, ()))
        for line, start, end in in_walls[member] if length else ():
            first, last = building.frame.local(np.array([line.axis.point(start), line.axis.point(end)]))
            parts.append(along(first, last, (weights[member] * (end - start) / length, 0.0, 0.0)))
        if not length:
            centre = building.frame.local(shapely.get_coordinates(member.shape.centroid))
            parts.append(PointLoads(centre, _dead(np.array([weights[member]]))))
    return joined(parts)


def _pier_feet(storey: StoreyLoads) -> tuple[PointLoads, Array]:
    parts, headings = [], []
    for pier, load in zip(storey.walls.piers, storey.at_foot, strict=True):
        half = np.multiply(pier.heading, pier.length / 2)
        parts.append(along(pier.centre - half, pier.centre + half, load))
        headings += [pier.heading] * len(parts[-1].points)
    return joined(parts), np.array(headings)


def _over(building: Building, level: int, loads: PointLoads) -> tuple[PointLoads, np.ndarray, Array]:
    """The loads that a storey carries, which those are, and the sum of the rest: beside a basement, soil bears."""
    storey = building.storeys[level]
    inside = np.ones(len(loads.points), dtype=bool)
    if storey.is_basement:
        inside = shapely.contains_xy(shapely.transform(grow(storey.outline, 0.3), building.frame.local), loads.points)
    return PointLoads(loads.points[inside], loads.loads[inside]), inside, loads.loads[~inside].sum(0)
