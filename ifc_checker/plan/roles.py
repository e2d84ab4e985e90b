"""Decides which pieces of wall could bear load, and why the others do not."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Literal, NamedTuple

import shapely

from ifc_checker.base.text import Text
from ifc_checker.model.elements import Element
from ifc_checker.model.materials import matches
from ifc_checker.model.project import Walls
from ifc_checker.plan.geometry import Index, Shape, clip, filled, grow, overlap, union, weighted_median
from ifc_checker.plan.members import Member, indexed
from ifc_checker.plan.pieces import Piece
from ifc_checker.plan.solids import section

RoleName = Literal["bearing", "partition", "parapet", "foundation", "finish", "container", "unreadable"]
_PRECEDENCE = ("unreadable", "bearing", "partition", "parapet", "foundation", "finish", "container")
_THINNEST_WALL = 0.06
LEAF_GAP = 0.16
_SHORT_OF_THE_TOP = 0.6


class Role(NamedTuple):
    name: RoleName
    reason: Text


INCLUDED = Role("bearing", Text("listed in walls.include", "walls.include listesinde"))
FLAGGED = Role("bearing", Text("marked LoadBearing", "LoadBearing olarak işaretli"))
THICK = Role("bearing", Text("storey high and thick enough to bear", "kat yüksekliğinde ve taşıyacak kalınlıkta"))
CARRYING = Role(
    "bearing",
    Text("outer wall that alone carries a floor or roof", "döşemeyi veya çatıyı tek başına taşıyan dış duvar"),
)
GABLE = Role("bearing", Text("gable over a bearing wall", "taşıyıcı duvar üstünde kalkan duvarı"))
BAND = Role("bearing", Text("concrete band in a wall, read as a beam", "duvar içinde beton kuşak, kiriş olarak okundu"))
EXCLUDED = Role("partition", Text("listed in walls.exclude", "walls.exclude listesinde"))
UNFLAGGED = Role("partition", Text("not marked LoadBearing", "LoadBearing olarak işaretli değil"))
LIGHT = Role("partition", Text("of a light material, or a stud wall", "hafif malzemeden veya karkas duvar"))
THIN = Role("partition", Text("thinner than walls.min_thickness", "walls.min_thickness değerinden ince"))
LOW = Role("partition", Text("not storey high", "kat yüksekliğinde değil"))
YARD = Role("partition", Text("garden wall, under no floor or roof", "bahçe duvarı; üstünde döşeme veya çatı yok"))
DETACHED = Role("partition", Text("stands apart from every building", "hiçbir binaya bağlı değil"))
PARAPET = Role("parapet", Text("low wall on a roof or an outer edge", "çatıda veya dış kenarda alçak duvar"))
FOUNDATION = Role("foundation", Text("below the lowest floor", "en alt döşemenin altında"))
COAT = Role("finish", Text("a coat, lining or cladding", "sıva, kaplama veya yalıtım"))
FACING = Role("finish", Text("facing leaf beside a structural wall", "taşıyıcı duvarın yanında kaplama duvarı"))
CONTAINER = Role("container", Text("only groups other walls", "yalnızca başka duvarları gruplar"))


def unreadable(problem: str) -> Role:
    return Role("unreadable", Text("cannot be measured: {why}", "ölçülemiyor: {why}")(why=problem))


def strongest(roles: Iterable[Role]) -> Role:
    return min(roles, key=lambda role: _PRECEDENCE.index(role.name))


def is_listed(wall: Element, patterns: Sequence[str]) -> bool:
    return any(pattern == wall.global_id or matches(pattern, wall.name) for pattern in patterns)


def flags_separate(pieces: Iterable[Piece]) -> bool:
    """Whether LoadBearing tells the masonry walls apart, instead of being absent or the same on all."""
    masonry = [piece for piece in pieces if piece.run.could_bear and piece.run.material.kind != "concrete"]
    return len({piece.run.wall.load_bearing for piece in masonry if not piece.is_sliver}) > 1


class Judge:
    """Gives each piece of a storey a role by what it is and where it stands. Height is judged later, by line."""

    def __init__(
        self, pieces: list[Piece], settings: Walls, follow_flags: bool, slabs: list[Member], columns: list[Member]
    ) -> None:
        self.pieces = [piece for piece in pieces if not piece.is_sliver]
        self.settings, self.follow_flags = settings, follow_flags
        self._index = Index(self.pieces, [piece.body for piece in self.pieces])
        self._slabs, self._columns = indexed(slabs), indexed(columns)
        self.leaves = self._side_by_side()

    def role(self, piece: Piece) -> Role:
        run, settings = piece.run, self.settings
        if is_listed(run.wall, settings.exclude):
            return EXCLUDED
        if run.thickness < _THINNEST_WALL:
            return COAT
        if run.could_bear and self._is_facing(piece):
            return FACING
        if is_listed(run.wall, settings.include):
            return INCLUDED
        if not run.could_bear:
            return COAT if run.material.kind == "finish" and run.material.type not in ("board", "glass") else LIGHT
        flag = run.wall.load_bearing
        if settings.bearing == "flag":
            return FLAGGED if flag else UNFLAGGED
        role = THICK if self._is_thick(piece) else THIN
        if settings.bearing == "auto" and self.follow_flags and flag is not None:
            role = FLAGGED if flag else UNFLAGGED
        return CARRYING if role.name != "bearing" and self._carries_alone(piece) else role

    def stands_free(self, piece: Piece) -> bool:
        return self._looks_out(piece, 1) and self._looks_out(piece, -1)

    def is_wing_gable(self, piece: Piece) -> bool:
        """Whether a piece is the gable of a lower wing, which rises beside this storey but is no part of it."""
        if piece.bounds[3] < piece.storey_high or not piece.is_wedge:
            return False
        across = [other for other in self._index.near(piece.body) if abs(piece.axis.sin(other.axis)) > 0.49]
        has_knee_wall = any(other.run.could_bear and other.bounds[3] < other.storey_high for other in across)
        return not has_knee_wall and self.stands_free(piece)

    def reaches_up(self, piece: Piece, is_pitched: bool, beams: Index[Member]) -> bool:
        """Whether a piece rises to the floor or roof above."""
        top = piece.bounds[3]
        if top < piece.storey_high:
            return self._is_knee_wall(piece, is_pitched)
        if piece.is_wedge and not is_pitched:
            top = piece.eaves
        if top > min(self._usual_height + piece.floor, piece.ceiling) - _SHORT_OF_THE_TOP:
            return True
        # An inner wall well below the others is a screen, unless it carries something or stands under a lower roof.
        near = (*self._slabs.near(piece.core), *beams.near(piece.core, 0.0))
        over = [one for one in near if one.top > max(top, piece.floor + 1.5)]
        if not over or any(one.bottom < top + _SHORT_OF_THE_TOP for one in over):
            return True
        return self._looks_out(piece, 1) or self._looks_out(piece, -1)

    @cached_property
    def _usual_height(self) -> float:
        high = [piece for piece in self.pieces if piece.bounds[3] >= piece.storey_high]
        return weighted_median((piece.eaves - piece.floor, piece.length * piece.run.thickness) for piece in high)

    def _is_knee_wall(self, piece: Piece, is_pitched: bool) -> bool:
        """Whether a low wall carries the roof. Where no pitched roof is modelled, an attic's low walls do."""
        if piece.height < 0.25 or piece.bounds[1] > piece.floor + 0.45:
            return False
        if all(slab.is_level for slab in self._slabs.things):
            return is_pitched
        roofs = [solid for slab in self._slabs.near(piece.core) if not slab.is_level for solid in slab.element.solids]
        over = clip(section(roofs, piece.axis), piece.bounds[0], piece.floor, piece.bounds[2], piece.bounds[3] + 0.7)
        return not over.is_empty

    def _is_thick(self, piece: Piece) -> bool:
        return round(piece.run.thickness, 3) >= self.settings.min_thickness

    def _side_by_side(self) -> dict[Piece, list[Piece]]:
        leaves: dict[Piece, list[Piece]] = {}
        for first, second in self._index.pairs(LEAF_GAP):
            if abs(first.axis.sin(second.axis)) > 0.03:
                continue
            apart = abs(first.axis.offset(second.axis.point((second.bounds[0] + second.bounds[2]) / 2)))
            along = overlap(first.bounds[::2], first.axis.interval(second.axis, *second.bounds[::2]))
            high = overlap(first.bounds[1::2], second.bounds[1::2])
            if apart > 0.45 * (first.run.thickness + second.run.thickness) and along > 0.1 and high > 0.1:
                for piece, other in ((first, second), (second, first)):
                    if along > 0.2 * min(piece.length, other.length):
                        leaves.setdefault(piece, []).append(other)
        return leaves

    def _is_facing(self, piece: Piece) -> bool:
        stronger = [other for other in self.leaves.get(piece, ()) if self._yields_to(piece, other)]
        shared = sum(
            overlap(piece.bounds[::2], piece.axis.interval(other.axis, *other.bounds[::2]))
            * overlap(piece.bounds[1::2], other.bounds[1::2])
            for other in stronger
        )
        return shared > 0.4 * piece.elevation.area

    def _yields_to(self, piece: Piece, other: Piece) -> bool:
        if not other.run.could_bear or other.run.thickness < _THINNEST_WALL:
            return False
        flags = piece.run.wall.load_bearing, other.run.wall.load_bearing
        if self.follow_flags and bool(flags[0]) != bool(flags[1]):
            return bool(flags[1])
        if self._is_thick(piece) != self._is_thick(other):
            return self._is_thick(other)
        thinner = other.run.thickness - piece.run.thickness
        if not self._is_thick(piece) and abs(thinner) > 0.02:
            return thinner > 0
        # Of two like leaves in an outer wall the inner one bears; in a party wall both do.
        away = self._side_away(piece, other)
        return self._looks_out(piece, away) and not self._looks_out(other, self._side_away(other, piece))

    @staticmethod
    def _side_away(piece: Piece, other: Piece) -> int:
        return -1 if piece.axis.offset(other.axis.point(other.bounds[0])) > 0 else 1

    @cached_property
    def _envelope(self) -> Shape:
        walls = [piece for piece in self.pieces if piece.bounds[3] >= piece.storey_high]
        bodies = [piece.body for piece in walls]
        closed = grow(filled(union(grow(body, 0.6) for body in bodies)), -0.6)
        hull = shapely.MultiPolygon(bodies).convex_hull
        floors = [slab.shape for slab in self._slabs.things if walls and slab.top < walls[0].floor + 1.5]
        envelope = (
            closed if closed.area > 0.5 * hull.area else union([closed, hull.intersection(union(floors) or hull)])
        )
        shapely.prepare(envelope)
        return envelope

    def _looks_out(self, piece: Piece, side: int) -> bool:
        coats = [other for other in self.leaves.get(piece, ()) if not other.run.could_bear]
        offset = piece.run.faces[side > 0] + side * (0.1 + sum(coat.run.thickness for coat in coats[:2]) + 0.2)
        probes = [piece.axis.point(piece.bounds[0] + share * piece.length, offset) for share in (0.25, 0.5, 0.75)]
        return int(shapely.contains_xy(self._envelope, probes).sum()) < 2

    def _carries_alone(self, piece: Piece) -> bool:
        if piece.run.material.kind == "concrete" or self._looks_out(piece, 1) == self._looks_out(piece, -1):
            return False
        if len(self._columns.near(piece.body, 0.3)) >= 2 and piece.run.wall.load_bearing is False and self.follow_flags:
            return False
        # A wall with neither floor nor roof beside it only fences a yard.
        return not self._slabs.things or bool(self._slabs.near(piece.body, 0.5))
