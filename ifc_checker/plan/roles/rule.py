"""The whole rule for a wall's role. No other file chooses a role or changes one.

- In a storey, `StoreyRoles` asks what a piece is made of, then where it stands, and last whether it is part of a wall
  line. The lines are built from the pieces that pass the first two questions.
- On top of a storey, `roles_above` tells gables and knee walls from parapets and chimneys.
- `wall_roles` gives each wall of the file the strongest role of its pieces, or says why it has no piece in a building.
"""

from collections.abc import Container, Hashable, Iterable, Iterator, Sequence

import shapely

from ifc_checker.base.units import Count, Metres, Share
from ifc_checker.geometry.index import Index
from ifc_checker.geometry.intervals import middle_of
from ifc_checker.geometry.shapes import Shape
from ifc_checker.model.elements import Element
from ifc_checker.model.glossary import hints_at
from ifc_checker.model.materials import is_listed
from ifc_checker.model.project import Walls
from ifc_checker.model.sizes import DEEPEST_BAND, HEAD_HEIGHT, WIDEST_CHIMNEY
from ifc_checker.plan.floors.contents import StoreyContents
from ifc_checker.plan.floors.stacks import stacks_among
from ifc_checker.plan.result import Building, Line, Piece, Role, RoleName
from ifc_checker.plan.roles import reasons, roofs
from ifc_checker.plan.roles.clues import Clues
from ifc_checker.plan.roles.heights import is_low_on_the_floor
from ifc_checker.plan.roles.side_by_side import leaves_side_by_side, shared_face
from ifc_checker.plan.roles.yards import out_of_reach
from ifc_checker.plan.tolerances import ABOUT_LEVEL, BESIDE_A_SLAB, FULL_STOREY, HEADROOM, THINNEST_WALL
from ifc_checker.plan.walls.members import indexed
from ifc_checker.plan.walls.unreadable import why_unreadable

_FACED: Share = 0.4
"""A leaf is a facing if this much of it lies beside stronger leaves. Openings and other storeys take the rest."""
_LIKE_LEAVES: Metres = 0.02
"""Two leaves whose thicknesses differ by no more are of one size, as 100 mm block and 115 mm brick are."""
_AT_A_COLUMN: Metres = 0.3
"""A column this near to a wall may be what carries the floor over it."""
_SET_BACK: Metres = 1.0
"""A wall on the roof that stands up to this far inside the outline is still the building's outer wall."""

_HIGHEST_DOWNSTAND: Metres = 1.2
"""Masonry over a passage, between its head and the ceiling, is no higher. More is a wall that needs one under it."""
_COLUMNS_OF_A_FRAME: Count = 2
"""It takes this many columns to carry a floor past a wall."""
_STRONGEST_FIRST: tuple[RoleName, ...] = (
    "unreadable", "bearing", "partition", "parapet", "foundation", "finish", "container",
)  # fmt: skip


class StoreyRoles:
    """The rule for the pieces of one storey."""

    def __init__(
        self,
        contents: StoreyContents,
        settings: Walls,
        follow_flags: bool,
        ground_level: float,
        set_aside: Container[Hashable],
    ) -> None:
        self._contents, self._settings, self._set_aside = contents, settings, set_aside
        self._follow_flags, self._is_upstairs = follow_flags, contents.floor.height > ground_level + ABOUT_LEVEL
        self._is_underground = contents.top < ground_level + ABOUT_LEVEL
        self.clues = Clues(contents)
        by_make = {piece: self._by_make(piece) for piece in self.clues.pieces}
        # Where a wall stands is held against it only if it would bear, and the user has not said that it does.
        inferred = [piece for piece, role in by_make.items() if role.name == "bearing" and role is not reasons.INCLUDED]
        self._unroofed = set(out_of_reach(inferred, contents.overhead))
        self._unfloored = set(out_of_reach(inferred, contents.underfoot)) if self._unroofed else set()
        by_place = {piece: self._by_place(piece) for piece in inferred}
        self._apparent = {piece: by_place.get(piece) or role for piece, role in by_make.items()}

    @property
    def may_bear(self) -> list[Piece]:
        """The pieces that wall lines are built from."""
        return [piece for piece, role in self._apparent.items() if role.name == "bearing"]

    @property
    def light_walls(self) -> list[Piece]:
        """The partitions that may close a room, and so count for the storey's outline."""
        return [
            piece
            for piece, role in self._apparent.items()
            if role.name == "partition" and role is not reasons.YARD and piece.height > HEAD_HEIGHT
        ]

    def roles(self, lines: Sequence[Line], outline: Shape) -> dict[Piece, Role]:
        """The role of every piece of the storey, given the lines that were built."""
        in_lines = {part.piece for line in lines for part in line.placed}
        standing = {
            piece: role if piece in in_lines else self._outside_the_lines(piece, role, outline)
            for piece, role in self._apparent.items()
        }
        # The overrun of another storey's wall only adds weight here, as a coat does.
        return standing | {piece: reasons.COAT for piece in self._contents.pieces if piece.is_sliver}

    def _by_make(self, piece: Piece) -> Role:
        """The first question: what the project file, the material, the thickness and the flag make of a piece."""
        if is_listed(piece.wall, self._settings.exclude):
            return reasons.EXCLUDED
        if piece.identity in self._set_aside:
            return reasons.UNCOUNTED
        if piece.thickness < THINNEST_WALL:
            return reasons.COAT
        if piece.could_bear and self._is_facing(piece):
            return reasons.FACING
        if is_listed(piece.wall, self._settings.include):
            return reasons.INCLUDED
        if not piece.could_bear:
            is_coat = piece.material.kind == "finish" and piece.material.type not in ("board", "glass")
            return reasons.COAT if is_coat else reasons.LIGHT
        if piece.length <= WIDEST_CHIMNEY and hints_at("chimney", piece.wall.label):
            return reasons.CHIMNEY
        flag = piece.wall.load_bearing
        by_flag = reasons.FLAGGED if flag else reasons.UNFLAGGED
        if self._settings.bearing == "flag":
            return by_flag
        by_thickness = reasons.THICK if self._is_thick(piece) else reasons.THIN
        role = by_flag if self._settings.bearing == "auto" and self._follow_flags and flag is not None else by_thickness
        return reasons.CARRYING if role.name != "bearing" and self._carries_alone(piece) else role

    def _by_place(self, piece: Piece) -> Role | None:
        """The second question: whether a piece that would bear stands outside the storey, and so lends it nothing."""
        if piece in self._unroofed and (piece in self._unfloored or self.clues.stands_free(piece)):
            return reasons.YARD
        return None

    def _outside_the_lines(self, piece: Piece, apparent: Role, outline: Shape) -> Role:
        """The last question, for a piece in no line: whether it is a foundation, edges a balcony, or is too low."""
        if apparent.name == "finish" or apparent is reasons.EXCLUDED:
            return apparent
        is_outside = piece.core.difference(outline).area > piece.core.area / 2
        if is_outside and self._is_underground and piece.could_bear and piece.bottom > piece.floor + DEEPEST_BAND:
            return reasons.FOUNDATION
        if is_outside and self._is_upstairs and is_low_on_the_floor(piece):
            return reasons.GABLE if piece.could_bear and piece.is_wedge else reasons.PARAPET
        if apparent.name != "bearing":
            return apparent
        is_overhead = piece.bottom > piece.floor + HEADROOM and piece.height > _HIGHEST_DOWNSTAND
        return reasons.HANGING if is_overhead else reasons.LOW

    def _is_thick(self, piece: Piece) -> bool:
        return round(piece.thickness, 3) >= self._settings.min_thickness

    def _is_facing(self, piece: Piece) -> bool:
        stronger = [other for other in self.clues.leaves_beside(piece) if self._yields_to(piece, other)]
        return sum(shared_face(piece, other) for other in stronger) > _FACED * piece.elevation.area

    def _yields_to(self, piece: Piece, other: Piece) -> bool:
        """Whether, of two leaves side by side, the other bears and this one only faces it."""
        if not other.could_bear or other.thickness < THINNEST_WALL:
            return False
        if self._follow_flags and bool(piece.wall.load_bearing) != bool(other.wall.load_bearing):
            return bool(other.wall.load_bearing)
        if self._is_thick(piece) != self._is_thick(other):
            return self._is_thick(other)
        if not self._is_thick(piece) and abs(other.thickness - piece.thickness) > _LIKE_LEAVES:
            return other.thickness > piece.thickness
        # Of two thick leaves, or two like thin ones, the inner one bears in an outer wall. In a party wall both do.
        return self.clues.is_outer_leaf(piece, other) and not self.clues.is_outer_leaf(other, piece)

    def _carries_alone(self, piece: Piece) -> bool:
        """Whether a piece is outer masonry with a floor or roof on it, and no frame to take that load."""
        if piece.material.kind == "concrete" or self.clues.open_sides(piece) != 1:
            return False
        is_in_a_frame = len(self._contents.columns.near(piece.body, _AT_A_COLUMN)) >= _COLUMNS_OF_A_FRAME
        if is_in_a_frame and piece.wall.load_bearing is False and self._follow_flags:
            return False
        # A wall with neither floor nor roof beside it only fences a yard.
        return not self.clues.slabs.things or bool(self.clues.slabs.near(piece.body, BESIDE_A_SLAB))


def roles_above(on_top: StoreyContents, lines: Sequence[Line], outline: Shape) -> dict[Piece, Role]:
    """The roles of the pieces that stand on a storey, given that storey's lines and outline."""
    pieces, slabs, under = on_top.pieces, indexed(on_top.overhead), Index(lines, [line.shape for line in lines])
    peaks = list(filter(roofs.rises_to_a_peak, pieces))
    # A chimney that is joined to a parapet stands alone higher up.
    in_stacks = stacks_among(pieces) | stacks_among([piece for piece in pieces if piece.height > HEAD_HEIGHT])
    leaves = leaves_side_by_side(Index(pieces, [piece.body for piece in pieces]))

    def role_of(piece: Piece) -> Role:
        is_coat = not piece.could_bear and piece.material.kind == "finish" and piece.material.type != "board"
        if piece.thickness < THINNEST_WALL or is_coat:
            return reasons.COAT
        is_outer = not outline.contains(shapely.Point(piece.axis.point(middle_of(piece.stretch))).buffer(_SET_BACK))
        if piece not in peaks and piece.height <= FULL_STOREY and not roofs.is_part_of_a_gable(piece, peaks):
            if not (piece.is_heavy or is_outer) and roofs.is_indoors(piece, slabs):
                return reasons.LOW
            if not (piece.is_heavy and roofs.carries_a_roof(piece, slabs)):
                return reasons.PARAPET
            if piece.height <= HEAD_HEIGHT:
                return reasons.KNEE_WALL
        if not piece.could_bear:
            return reasons.LIGHT
        if roofs.stands_on_a_line(piece, under):
            return reasons.GABLE
        if any(leaf.could_bear and roofs.stands_on_a_line(leaf, under) for leaf in leaves.get(piece, ())):
            return reasons.FACING
        # High masonry falls over wherever it stands. Only a thin wall well inside the loft is held as a partition is.
        return reasons.SET_BACK_GABLE if is_outer or piece.is_heavy else reasons.LOW

    return {piece: reasons.CHIMNEY if piece in in_stacks else role_of(piece) for piece in pieces}


def wall_roles(
    walls: Sequence[Element],
    buildings: Sequence[Building],
    *,
    detached: Sequence[Piece],
    bands: Sequence[Piece],
    unreadable: Sequence[Element],
) -> dict[str, Role]:
    """One role for each wall of the file, by its GlobalId. Of equally strong roles, the first gives the reason."""
    claims = [
        *((run.wall, reasons.DETACHED) for run in detached),
        *((run.wall, reasons.BAND) for run in bands),
        *((wall, reasons.CONTAINER) for wall in walls if wall.is_container),
        *((wall, reasons.unreadable(why_unreadable(wall))) for wall in unreadable),
        *((piece.wall, role) for building in buildings for piece, role in _roles_in(building) if not piece.is_sliver),
    ]
    by_wall: dict[str, list[Role]] = {}
    for wall, role in claims:
        by_wall.setdefault(wall.global_id, []).append(role)
    # A wall has no claim where its building has no floor, because nothing in it is storey high.
    return {wall.global_id: strongest(by_wall.get(wall.global_id, [reasons.LOW])) for wall in walls}


def _roles_in(building: Building) -> Iterator[tuple[Piece, Role]]:
    yield from ((piece, reasons.FOUNDATION) for piece in building.below)
    yield from building.above.items()
    for storey in building.storeys:
        yield from storey.roles.items()


def strongest(roles: Iterable[Role]) -> Role:
    return min(roles, key=lambda role: _STRONGEST_FIRST.index(role.name))


def flags_separate(pieces: Iterable[Piece]) -> bool:
    """Whether LoadBearing tells the masonry walls apart, instead of being absent or the same on all."""
    masonry = [piece for piece in pieces if piece.could_bear and piece.material.kind != "concrete"]
    return len({piece.wall.load_bearing for piece in masonry if not piece.is_sliver}) > 1
