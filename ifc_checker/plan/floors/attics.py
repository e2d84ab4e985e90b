"""Tells what the top floor is: a storey, an attic, or only the space under a roof."""

from collections.abc import Iterable, Sequence

import shapely

from ifc_checker.base.units import Count, Metres, Share, SquareMetres
from ifc_checker.geometry import solids
from ifc_checker.geometry.shapes import box_round, grow, holes_of, polygons, union
from ifc_checker.model.elements import Model
from ifc_checker.model.sizes import HEAD_HEIGHT
from ifc_checker.plan.floors.extents import rising_past
from ifc_checker.plan.floors.floor import is_same_level
from ifc_checker.plan.floors.stacks import stacks_among
from ifc_checker.plan.result import Member, Piece, Storey
from ifc_checker.plan.tolerances import (
    BEDDING,
    BESIDE_A_SLAB,
    FULL_STOREY,
    HEADROOM,
    HIGHEST_FOOT,
    KNEE_WALL,
    SAME_LEVEL,
    SMALLEST_ROOM,
)

_ATTIC_GABLE_RISE: Metres = 0.5
"""An attic has a wall that rises this far above its eaves. Walls that rise less stand under a nearly flat roof."""
_LOW_WALLS: Share = 0.3
"""In an attic, this much of the wall length has its eaves below headroom. Its inner walls may all be high."""
_BESIDE_THE_FLOOR: Share = 0.25
"""A wall that has the floor beside this much of it stands on that floor, though it may be only a gallery."""
_GABLES_OF_A_ROOF: Count = 2
"""A roof has this many gables. More parallel walls with level tops than that are a storey's."""
_LARGEST_HATCH: SquareMetres = 1.2
"""A larger hole in a loft's floor is for a stair, and not for a ladder."""

_CLEAR_OF_THE_GABLES: Metres = 0.6
"""A window that lies farther inside the outline is in the roof, and not in a gable."""

_SMALLEST_WINDOW: SquareMetres = 0.5
"""A smaller hole in a gable airs a loft, and lights no room."""


def standing_on(height: float, runs: Iterable[Piece], rise: float) -> list[Piece]:
    """The runs that start at a level or below it, and rise at least so far above it. Chimneys are left out."""
    standing = [run for run in runs if run.bottom < height + max(HIGHEST_FOOT, rise) and run.top >= height + rise]
    # A short pier is told from a chimney by the sills and spandrels that join it to others.
    near = [run for run in runs if run.bottom <= height + FULL_STOREY + BEDDING]
    chimneys = {
        run for least in {rise, HEAD_HEIGHT} for run in stacks_among([run for run in near if run.top >= height + least])
    }
    return [run for run in standing if run not in chimneys]


def is_pitched(height: float, runs: list[Piece]) -> bool:
    """Whether the walls on a floor are knee walls and gables."""
    standing = standing_on(height, runs, KNEE_WALL)
    low = [run for run in standing if run.eaves < height + HEADROOM]
    has_gable = any(run.top > height + HEAD_HEIGHT and run.top > run.eaves + _ATTIC_GABLE_RISE for run in low)
    return has_gable and sum(run.length for run in low) > _LOW_WALLS * sum(run.length for run in standing)


def walls_on(height: float, runs: list[Piece], floors: Sequence[Member], slabs: Sequence[Member]) -> list[Piece]:
    """The walls of the top floor, without the parapets round it and the walls of other wings that rise past it.

    `floors` are those of the `slabs` that walls stand round.
    """
    floor = grow(union(slab.shape for slab in floors if -HEADROOM < slab.top - height <= SAME_LEVEL), BESIDE_A_SLAB)
    roofs = grow(union(slab.shape for slab in slabs if slab.top > height + HEAD_HEIGHT), BESIDE_A_SLAB)
    standing = standing_on(height, runs, KNEE_WALL)
    has_gables = any(run.top > run.eaves + _ATTIC_GABLE_RISE and run.top > height + HEAD_HEIGHT for run in standing)

    def is_own(run: Piece) -> bool:
        if run.eaves >= height + FULL_STOREY or (run.eaves > height + HEADROOM and _has_window_above(run, height)):
            return True
        body = union(rising_past(height + KNEE_WALL, [run]))
        is_on_the_floor = floor.is_empty or floor.intersection(body).area > _BESIDE_THE_FLOOR * body.area
        is_roofed = has_gables if roofs.is_empty else roofs.intersection(body).area > body.area / 2
        return is_on_the_floor and (is_roofed or run.is_raking)

    return list(filter(is_own, standing))


def is_storey(height: float, runs: list[Piece], floors: list[Member], level_heights: Iterable[float]) -> bool:
    """Whether the top floor has walls of its own, rather than gables alone."""
    standing = standing_on(height, runs, KNEE_WALL)
    if not is_pitched(height, runs):
        return run_two_ways(standing) or sum(not run.is_raking for run in standing) > _GABLES_OF_A_ROOF
    has_floor = any(is_same_level(other, height) for other in (*(slab.top for slab in floors), *level_heights))
    knee_walls = [run for run in standing if run.is_heavy and run.eaves >= height + KNEE_WALL]
    return has_floor and run_two_ways(knee_walls)


def shows_a_room(height: float, runs: list[Piece], slabs: list[Member]) -> bool:
    """Whether a top floor that is no storey has a slab, and on it a partition or a window."""
    above = [run for run in runs if run.top > height + HEAD_HEIGHT]
    has_floor = any(is_same_level(slab.top, height) for slab in slabs)
    return has_floor and any(not run.could_bear or _has_window_above(run, height) for run in above)


def has_room_on_knee_walls(top_storey: Storey, slabs: Sequence[Member]) -> bool:
    """Whether knee walls stand on the top slab, under hips with headroom or under a second slab as heavy as a floor."""
    roofs = [slab.shape for slab in slabs if not slab.is_level and slab.top > top_storey.top + HEADROOM]
    heavy = (slab for slab in slabs if slab.is_structural_floor and slab.may_be_concrete)
    raised = (slab.shape for slab in heavy if slab.bottom > top_storey.highest_top + KNEE_WALL)
    roofs += [shape for shape in raised if shape.area > SMALLEST_ROOM]
    knee_walls = [
        piece
        for piece in top_storey.on_top
        if piece.could_bear and piece.height >= KNEE_WALL and piece.eaves > piece.floor + KNEE_WALL
    ]
    has_floor = any(line.slabs for line in top_storey.lines)
    return has_floor and any(piece.core.intersects(roof) for piece in knee_walls for roof in roofs)


def has_loft_in_use(top_storey: Storey, slabs: Sequence[Member], model: Model) -> bool:
    """Whether the loft on the top storey's slab has headroom, and a stairwell, a roof window or something in it."""
    floor_height, outline = top_storey.top, top_storey.outline
    roofs = union(slab.shape for slab in slabs if not slab.is_level and slab.top > floor_height + HEADROOM)
    floor = union(slab.net_shape for slab in slabs if slab.is_level and is_same_level(slab.top, floor_height))
    loft = outline.intersection(roofs)
    if floor.intersection(loft).area <= loft.area / 2:
        return False
    if any(hole.area > _LARGEST_HATCH for hole in polygons(holes_of(floor).intersection(loft))):
        return True
    windows = (solid for filling in model.fillings for solid in filling.solids)
    places = [(*solids.plan_points(solid).mean(0), solid.bottom) for solid in windows]
    places += [furnishing.origin for furnishing in model.furnishings if furnishing.origin and furnishing.is_furniture]
    in_the_roof = grow(loft, -_CLEAR_OF_THE_GABLES)
    return any(z > floor_height - BEDDING and in_the_roof.contains(shapely.Point(x, y)) for x, y, z in places)


def run_two_ways(runs: list[Piece]) -> bool:
    return any(runs[0].axis.crosses(run.axis) for run in runs)


def _has_window_above(run: Piece, height: float) -> bool:
    holes = [cut.outline for cut in run.cuts] + [ring.envelope for ring in getattr(run.elevation, "interiors", ())]
    return any(box_round(hole).bottom > height - BEDDING and hole.area > _SMALLEST_WINDOW for hole in holes)
