"""Finds the pieces that rise to the floor or roof above. A wall line needs one, or it is only a low wall."""

from collections.abc import Sequence

from ifc_checker.base.averages import weighted_median
from ifc_checker.base.units import Metres
from ifc_checker.geometry.shapes import clip
from ifc_checker.geometry.solids import section
from ifc_checker.model.sizes import DEEPEST_BAND, DEEPEST_BOND_BEAM, HEAD_HEIGHT
from ifc_checker.plan.floors.contents import StoreyContents
from ifc_checker.plan.result import Piece
from ifc_checker.plan.roles.clues import Clues

_SHORT_OF_THE_TOP: Metres = 0.6
"""An inner wall that ends farther below the other walls, and below what lies over it, is only a screen."""
_LOWEST_KNEE_WALL: Metres = 0.25
"""A single course under a roof is only its bed, even in a storey whose other walls are high."""


def reaching_up(pieces: Sequence[Piece], contents: StoreyContents, clues: Clues) -> set[Piece]:
    high = [piece for piece in clues.pieces if piece.is_storey_high]
    heights = [(piece.eaves - piece.floor, piece.length * piece.thickness) for piece in high]
    usual_height = weighted_median(heights) if heights else 0.0
    return {
        piece
        for piece in pieces
        if (
            _is_no_screen(piece, usual_height, contents, clues)
            if piece.is_storey_high
            else _is_knee_wall(piece, contents, clues)
        )
    }


def is_low_on_the_floor(piece: Piece) -> bool:
    """Whether a piece stands on the floor and stops short of storey height, unlike the wall over a door."""
    return not piece.is_storey_high and piece.bottom < piece.floor + DEEPEST_BAND


def _is_no_screen(piece: Piece, usual_height: float, contents: StoreyContents, clues: Clues) -> bool:
    """An inner wall well below the others is a screen, unless it carries something or nothing is modelled over it."""
    top = piece.eaves if piece.is_wedge and not contents.floor.is_pitched else piece.top
    if top > min(usual_height + piece.floor, piece.ceiling) - _SHORT_OF_THE_TOP:
        return True
    near = (*clues.slabs.near(piece.core), *contents.beams.near(piece.core, 0.0))
    over = [member for member in near if member.top > max(top, piece.floor + HEAD_HEIGHT)]
    return not over or any(member.bottom < top + _SHORT_OF_THE_TOP for member in over) or clues.open_sides(piece) > 0


def _is_knee_wall(piece: Piece, contents: StoreyContents, clues: Clues) -> bool:
    """Whether a low wall carries the roof. Where no pitched roof is modelled, an attic's low walls do."""
    if piece.height < _LOWEST_KNEE_WALL or piece.bottom > piece.floor + DEEPEST_BAND:
        return False
    if all(slab.is_level for slab in clues.slabs.things):
        return contents.floor.is_pitched
    roofs = [solid for slab in clues.slabs.near(piece.core) if not slab.is_level for solid in slab.element.solids]
    resting = clip(section(roofs, piece.axis), piece.start, piece.floor, piece.end, piece.top + DEEPEST_BOND_BEAM)
    return not resting.is_empty
