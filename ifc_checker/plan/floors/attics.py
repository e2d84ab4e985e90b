"""Tells what the top floor is: a storey, an attic, or only the space under a roof."""

from collections.abc import Iterable, Sequence

from ifc_checker.base.units import Count, Metres, Share, SquareMetres
from ifc_checker.geometry.shapes import box_round
from ifc_checker.model.sizes import HEAD_HEIGHT, THICKEST_PARTITION
from ifc_checker.plan.floors.floor import is_same_level
from ifc_checker.plan.result import Member, Piece, Storey
from ifc_checker.plan.tolerances import BEDDING, HEADROOM, HIGHEST_FOOT, KNEE_WALL

_ATTIC_GABLE_RISE: Metres = 0.5
"""An attic has a wall that rises this far above its eaves. Walls that rise less stand under a nearly flat roof."""
_LOW_WALLS: Share = 0.3
"""In an attic, this much of the wall length has its eaves below headroom. Its inner walls may all be high."""
_GABLES_OF_A_ROOF: Count = 2
"""A roof has this many gables. More parallel walls than that are a storey's."""
_SMALLEST_WINDOW: SquareMetres = 0.5
"""A smaller hole in a gable airs a loft, and lights no room."""


def standing_on(height: float, runs: Iterable[Piece], rise: float) -> list[Piece]:
    """The runs that start at a level or below it, and rise at least so far above it."""
    return [run for run in runs if run.bottom < height + HIGHEST_FOOT and run.top >= height + rise]


def is_pitched(height: float, runs: list[Piece]) -> bool:
    """Whether the walls on a floor are knee walls and gables."""
    standing = standing_on(height, runs, KNEE_WALL)
    low = [run for run in standing if run.eaves < height + HEADROOM]
    has_gable = any(run.top > height + HEAD_HEIGHT and run.top > run.eaves + _ATTIC_GABLE_RISE for run in low)
    return has_gable and sum(run.length for run in low) > _LOW_WALLS * sum(run.length for run in standing)


def is_storey(height: float, runs: list[Piece], slabs: list[Member], level_heights: Iterable[float]) -> bool:
    """Whether the top floor has walls of its own, rather than gables alone."""
    standing = standing_on(height, runs, KNEE_WALL)
    if not is_pitched(height, runs):
        return _run_two_ways(standing) or len(standing) > _GABLES_OF_A_ROOF
    has_floor = any(is_same_level(other, height) for other in (*(slab.top for slab in slabs), *level_heights))
    knee_walls = [
        run
        for run in standing
        if run.could_bear and run.eaves >= height + KNEE_WALL and run.thickness > THICKEST_PARTITION
    ]
    return has_floor and _run_two_ways(knee_walls)


def shows_a_room(height: float, runs: list[Piece], slabs: list[Member]) -> bool:
    """Whether a top floor that is no storey has a slab, and on it a partition or a window."""
    above = [run for run in runs if run.top > height + HEAD_HEIGHT]
    has_floor = any(is_same_level(slab.top, height) for slab in slabs)
    return has_floor and any(not run.could_bear or _has_window_above(run, height) for run in above)


def has_room_under_hips(above: Sequence[Piece], top_storey: Storey, slabs: Sequence[Member]) -> bool:
    """Whether knee walls stand on the top storey's slab, under a roof with headroom but with no gable to show it."""
    roofs = [slab.shape for slab in slabs if not slab.is_level and slab.top > top_storey.top + HEADROOM]
    knee_walls = [
        piece
        for piece in above
        if piece.could_bear and piece.height >= KNEE_WALL and piece.eaves > top_storey.top + KNEE_WALL
    ]
    has_floor = any(line.slabs for line in top_storey.lines)
    return has_floor and any(piece.core.intersects(roof) for piece in knee_walls for roof in roofs)


def _run_two_ways(runs: list[Piece]) -> bool:
    return any(runs[0].axis.crosses(run.axis) for run in runs)


def _has_window_above(run: Piece, height: float) -> bool:
    holes = [cut.outline for cut in run.cuts] + [ring.envelope for ring in getattr(run.elevation, "interiors", ())]
    return any(box_round(hole).bottom > height - BEDDING and hole.area > _SMALLEST_WINDOW for hole in holes)
