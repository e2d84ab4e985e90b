"""Filled: finds the doors and windows that stand where the plan has solid bearing wall."""

from collections.abc import Iterator

import numpy as np

from ifc_checker.base.text import Text
from ifc_checker.base.units import Metres, Ratio, Share
from ifc_checker.crosscheck.claims import Block, Mismatch, StoreyClaim
from ifc_checker.crosscheck.raw import Drawn, RawModel
from ifc_checker.geometry.intervals import middle_of
from ifc_checker.geometry.shapes import Shape, box, box_round, grow
from ifc_checker.geometry.tolerances import FLUSH
from ifc_checker.model.names import short_name

_FRAME: Metres = 0.2
"""A frame, a sill or an architrave reaches up to this far past its opening."""

_MORE_THAN_A_BRACKET: Share = 0.25
"""A smaller part of a door or window that lies inside its wall is only a hinge or a bracket, and not its frame."""

_SMALLEST_SASH: Metres = 0.2
"""What takes less of a wall's length or height only touches it."""

_EDGE_ON: Ratio = 0.5
"""A door that is narrower along a wall than this much of its reach across it stands in a cross wall."""

_IN_THE_MASONRY: Share = 0.15
"""Past its frame, no more of a door or window than this may lie in what was measured as solid."""

_NO_OPENING = Text(
    "A door or window stands where solid bearing wall was measured. Move it into its opening, or cut the wall for it; "
    "list one that is only a blind panel in elements.ignore.",
    "Dolu taşıyıcı duvar ölçülen yerde kapı veya pencere var. Boşluğuna taşıyın veya duvarı kesin; yalnızca kör bir "
    "panelse elements.ignore listesine yazın.",
)


def fillings_in_masonry(storey: StoreyClaim, level: int, raw: RawModel) -> Iterator[Mismatch]:
    for wall, _, openings in storey.walls:
        core, masonry = wall.axis.band(wall.start, wall.end, wall.thickness - 2 * FLUSH), None
        for filling in raw.fillings.near(core, (wall.bottom, wall.top)):
            if (inside := filling.plan.intersection(core)).is_empty or (face := _face_of(filling, wall)) is None:
                continue
            if masonry is None:
                masonry = box(wall.start, wall.bottom, wall.end, wall.top).difference(grow(openings, _FRAME))
            if (stray := face.intersection(masonry)).area <= _IN_THE_MASONRY * face.area:
                continue
            if min(box_round(stray).length, box_round(stray).height) > _SMALLEST_SASH:
                name = Text("'{name}' in {wall}", "{wall}, '{name}'")(name=short_name(filling.element), wall=wall.name)
                elements = (filling.element.global_id, *wall.ids)
                yield Mismatch("filled", level, inside, middle_of(filling.heights), name, elements, _NO_OPENING)


def _face_of(filling: Drawn, wall: Block) -> Shape | None:
    """The rectangle that a door or window takes of a wall's elevation, or None if it stands across the wall."""
    positions, offsets = wall.axis.local(filling.points).T
    along = positions[abs(offsets) < wall.thickness / 2 + _FRAME]
    if not len(along) or np.ptp(along) < max(_SMALLEST_SASH, _EDGE_ON * np.ptp(offsets)):
        return None
    whole = box(along.min(), filling.bottom, along.max(), filling.top)
    # A fascia, a canopy or a shutter box hangs on the wall's face. Only the frame stands in it.
    positions, offsets = wall.axis.local(filling.corners[:, :2]).T
    is_in = abs(offsets) < wall.thickness / 2 - FLUSH
    if not is_in.any():
        return whole
    heights = filling.corners[is_in, 2]
    frame = box(positions[is_in].min(), heights.min(), positions[is_in].max(), heights.max())
    return frame if frame.area > _MORE_THAN_A_BRACKET * whole.area else whole
