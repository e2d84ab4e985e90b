"""Merges collinear pieces, however many elements they were drawn as."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import shapely

from ifc_checker.plan.geometry import GAP, Axis, Index, Interval, extent, merge, overlap, uncovered
from ifc_checker.plan.members import Member
from ifc_checker.plan.pieces import Piece

_PARALLEL = math.radians(1.0)
_WIDEST_BRIDGED_GAP = 12.0


class Placed(NamedTuple):
    """A piece, in the coordinates of its line."""

    piece: Piece
    start: float
    end: float
    offset: float
    faces: Interval
    """The offsets that its finishes and facing leaves reach to."""

    @property
    def thickness(self) -> float:
        return self.piece.run.thickness


@dataclass(eq=False)
class Chain:
    """A wall line in the making."""

    axis: Axis
    placed: list[Placed]
    high: list[Placed]
    """The pieces that reach the floor or roof above: no sills."""
    facings: list[Piece]
    """The leaves beside it that do not bear."""
    start: float = field(init=False)
    end: float = field(init=False)
    drawn: Interval = field(init=False)
    """Where its masonry starts and ends."""

    def __post_init__(self) -> None:
        self.drawn = min(part.start for part in self.placed), max(part.end for part in self.placed)
        self.start, self.end = self.drawn


class InWall(NamedTuple):
    """A beam or column that lies in a wall's plane."""

    member: Member
    start: float
    end: float
    right: float
    left: float


def piece_at(placed: Sequence[Placed], position: float) -> Placed:
    """The main piece at a position, or the nearest one."""
    near = [part for part in placed if part.start - 0.04 < position < part.end + 0.04]
    if len(near) == 1:
        return near[0]
    return min(
        near or placed,
        key=lambda part: (round(max(part.start - position, position - part.end, 0.0), 1), -part.piece.height),
    )


def beams_in(axis: Axis, stretch: Interval, thickness: float, beams: Index[Member]) -> list[InWall]:
    found = []
    for beam in beams.near(axis.strip(*stretch, -thickness / 2, thickness / 2), 0.0) if beams.things else ():
        for strip in beam.strips if beam.is_level else ():
            along = abs(axis.sin(strip.axis)) < 0.05
            if along or (strip.length < 1.3 and abs(axis.cos(strip.axis)) < 0.05 and strip.thickness > 0.45):
                start, end, right, left = extent(axis, strip.shape)
                shared = overlap((right, left), (-thickness / 2, thickness / 2))
                if shared > 0.45 * min(thickness, left - right) and overlap((start, end), stretch) > 0:
                    found.append(InWall(beam, start, end, right, left))
    return found


def columns_in(axis: Axis, stretch: Interval, thickness: float, columns: Index[Member]) -> list[InWall]:
    if not columns.things:
        return []
    near = columns.near(axis.strip(stretch[0] - GAP, stretch[1] + GAP, -thickness / 2, thickness / 2), 0.0)
    found = [InWall(column, *extent(axis, column.shape)) for column in near]
    core = (-thickness / 2, thickness / 2)
    return [one for one in found if overlap((one.right, one.left), core) > 0.45 * min(thickness, one.left - one.right)]


class Chainer:
    def __init__(
        self,
        pieces: list[Piece],
        leaves: dict[Piece, list[Piece]],
        beams: Index[Member],
        columns: Index[Member],
        angle: float,
    ) -> None:
        self._pieces, self._leaves, self._beams, self._columns, self._angle = pieces, leaves, beams, columns, angle
        self._bearing = set(pieces)
        self._index = Index(pieces, [piece.body for piece in pieces])

    def chains(self, reaches_up: Callable[[Piece], bool]) -> list[Chain]:
        rows = [row for group in self._parallel_groups() for row in self._rows(group)]
        high = set(filter(reaches_up, self._pieces))
        kept = [self._without_low_ends(row, high) for row in rows]
        return [self._chain(row, high) for row in kept if row and _stands(row, high)]

    def _heading(self, piece: Piece) -> float:
        """From -45° to 135° off the building's x axis, so that lines run towards +x or +y."""
        return (math.atan2(piece.axis.uy, piece.axis.ux) - self._angle + 0.77) % math.pi - 0.77

    def _parallel_groups(self) -> Iterator[list[Piece]]:
        group: list[Piece] = []
        for piece in sorted(self._pieces, key=self._heading):
            if group and self._heading(piece) - self._heading(group[0]) > _PARALLEL:
                yield group
                group = []
            group.append(piece)
        if group:
            yield group

    def _axis(self, pieces: list[Piece]) -> Axis:
        longest = max(pieces, key=lambda piece: piece.length)
        heading = self._heading(longest) + self._angle
        return Axis(longest.axis.x, longest.axis.y, math.cos(heading), math.sin(heading))

    def _place(self, piece: Piece, axis: Axis) -> Placed:
        start, _, end, _ = piece.bounds
        middle = (start + end) / 2
        coats = [leaf for leaf in self._leaves.get(piece, ()) if leaf not in self._bearing]
        reach = [
            axis.offset(part.axis.point(part.axis.along(piece.axis.point(middle)), face))
            for part in (piece, *coats)
            for face in part.run.faces
        ]
        offset = axis.offset(piece.axis.point(middle))
        return Placed(piece, *axis.interval(piece.axis, start, end), offset, (min(reach), max(reach)))

    def _rows(self, group: list[Piece]) -> list[list[Placed]]:
        axis = self._axis(group)
        rows: list[list[Placed]] = []
        fronts: list[Placed] = []
        for part in sorted((self._place(piece, axis) for piece in group), key=lambda part: part.start):
            joins = (
                n
                for n, front in enumerate(fronts)
                if abs(front.offset - part.offset) < 0.6 and self._continues(front, part, axis)
            )
            if (number := next(joins, None)) is None:
                rows.append([part])
                fronts.append(part)
            else:
                rows[number].append(part)
                fronts[number] = max(fronts[number], part, key=lambda one: one.end)
        return rows

    def _continues(self, front: Placed, part: Placed, axis: Axis) -> bool:
        joint = part.piece.axis.point(part.piece.axis.along(axis.point(part.start, part.offset)))
        apart, thinner = abs(front.piece.axis.offset(joint)), min(front.thickness, part.thickness)
        if (front.thickness + part.thickness) / 2 - apart < 0.6 * thinner:
            return False
        gap = (front.end, part.start)
        if gap[1] - gap[0] <= GAP:
            return True
        return gap[1] - gap[0] < _WIDEST_BRIDGED_GAP and self._is_bridged(
            gap, axis.shifted(part.offset), front, thinner
        )

    def _is_bridged(self, gap: Interval, axis: Axis, front: Placed, thickness: float) -> bool:
        path = shapely.LineString([axis.point(gap[0] - GAP), axis.point(gap[1] + GAP)])
        crossing = [
            (min(faces), max(faces))
            for other in self._index.near(path, thickness / 2)
            if abs(axis.sin(other.axis)) > 0.49
            for faces in [[axis.meets(other.axis, face) for face in other.run.faces]]
        ]
        posts = [(one.start, one.end) for one in columns_in(axis, gap, thickness, self._columns)]
        # A square end against a skew wall leaves a wedge, which is no gap.
        clear = uncovered(gap, crossing + posts, GAP + (thickness if crossing and gap[1] - gap[0] < 1.0 else 0.0) / 2)
        if not clear:
            return True
        floor, ceiling = front.piece.floor, front.piece.ceiling
        beams = [
            one
            for one in beams_in(axis, gap, thickness, self._beams)
            if floor + 1.5 < one.member.bottom < ceiling + GAP
        ]
        if any(overlap(wall, stretch) > -GAP for wall in crossing for stretch in clear):
            # A wall that stops short of a cross wall has ended, even if a floor beam goes on to that wall.
            beams = [one for one in beams if not _is_floor_beam(one, gap, front)]
        covers = [(one.start, one.end) for one in beams] + crossing
        return not any(uncovered(stretch, covers) for stretch in clear)

    def _without_low_ends(self, row: list[Placed], high_pieces: set[Piece]) -> list[Placed]:
        """Drop garden walls and parapets that continue a line; keep sills that run into a cross wall."""
        high = [part for part in row if part.piece in high_pieces]
        if not high:
            return []
        start, end = min(part.start for part in high), max(part.end for part in high)
        return [
            part
            for part in row
            if overlap((part.start, part.end), (start, end)) > min(GAP, part.piece.length / 2) or self._abuts(part, row)
        ]

    def _abuts(self, part: Placed, row: list[Placed]) -> bool:
        """Whether a low piece meets a high cross wall at the end where its row stops."""
        if part.start > min(one.start for one in row) and part.end < max(one.end for one in row):
            return False
        piece, others = part.piece, [one.piece.body for one in row if one is not part]
        ends = [shapely.Point(piece.axis.point(position)) for position in piece.bounds[::2]]
        tip = max(ends, key=lambda point: min((body.distance(point) for body in others), default=0.0))
        return any(
            abs(piece.axis.sin(other.axis)) > 0.49 and other.bounds[3] >= other.storey_high
            for other in self._index.near(tip)
        )

    def _chain(self, row: list[Placed], high: set[Piece]) -> Chain:
        pieces = [part.piece for part in row]
        axis = self._axis(pieces)
        placed = [self._place(piece, axis) for piece in pieces]
        centre = sum(part.offset * part.piece.elevation.area for part in placed) / sum(p.elevation.area for p in pieces)
        axis = Axis(*axis.point(min(part.start for part in placed), centre), axis.ux, axis.uy)
        placed = sorted((self._place(piece, axis) for piece in pieces), key=lambda part: part.start)
        facings = [leaf for piece in pieces for leaf in self._leaves.get(piece, ()) if leaf not in self._bearing]
        chain = Chain(axis, placed, [part for part in placed if part.piece in high], list(dict.fromkeys(facings)))
        # A wall drawn up to a tie-column goes on through it, and meets other walls there.
        for column in columns_in(axis, chain.drawn, placed[0].thickness, self._columns):
            if column.member.may_be_concrete or column.member.material.type == "timber":
                chain.start, chain.end = min(chain.start, column.start), max(chain.end, column.end)
        return chain


def _is_floor_beam(beam: InWall, gap: Interval, front: Placed) -> bool:
    return beam.member.top > front.piece.bounds[3] - 0.1 and beam.start > gap[0] - 0.6 and beam.end < gap[1] + 0.6


def _stands(row: list[Placed], high: set[Piece]) -> bool:
    """Whether the pieces together rise from the floor to the storey's height."""
    bottom, top = merge((part.piece.bounds[1::2] for part in row), 0.45)[0]
    return bottom < row[0].piece.floor + 1.0 and any(part.piece in high and part.piece.bounds[3] <= top for part in row)
