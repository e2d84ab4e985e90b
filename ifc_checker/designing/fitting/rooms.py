"""The rooms of a storey, and which doors they can spare."""

from collections.abc import Collection

import networkx as nx
import shapely

from ifc_checker.base.units import Count, Metres, SquareMetres
from ifc_checker.geometry.intervals import middle_of, uncovered
from ifc_checker.geometry.shapes import Shape, box_round, clip, grow, polygons, union
from ifc_checker.geometry.tolerances import FAR, FLUSH, GAP
from ifc_checker.plan.result import Line, Opening, Piece, Storey, Stretch

_KNEE_HEIGHT: Metres = 0.4
"""At this height above the floor a doorway is open, and the wall under a window is not."""
_CLEAR_OF_THE_SKIRTING: Metres = 0.15
"""A point this far from a wall's face lies in the room, clear of skirtings and errors of drawing."""
_SMALLEST_SPACE: SquareMetres = 0.3
"""What is smaller is a duct, or a sliver between two walls."""
_OUTSIDE: Count = -1
"""The open air has this number among the rooms."""


class Rooms:
    """A doorway in a partition is left open, so the rooms on its two sides count as one."""

    def __init__(self, storey: Storey) -> None:
        self._storey = storey
        walls: list[Shape] = [line.axis.strip(*line.stretch, *line.faces) for line in storey.lines]
        walls += [part for piece in partitions_of(storey) for part in _solid_at_knee_height(piece)]
        spaces = polygons(storey.outline.difference(grow(union(walls), GAP / 2)))
        self._spaces = [space for space in spaces if space.area > _SMALLEST_SPACE]
        doors = ((line, opening) for line in storey.lines for opening in line.openings if opening.kind == "door")
        self._sides = {door: self._beside(line, middle_of(door.stretch)) for line, door in doors}

    def can_spare(self, openings: Collection[Opening]) -> bool:
        """Whether all rooms are still reached without these, and with no detour through the open air."""
        are_placed = all(None not in self._sides.get(opening, ()) for opening in openings)
        return are_placed and self._parts(openings) == self._parts(())

    def other_ways(self, door: Opening) -> list[Stretch]:
        """The solid stretches round a door's rooms. Those between the same two come first, and then the longest."""
        rooms, found = set(self._sides.get(door, (None,))), []
        for line in self._storey.lines if None not in rooms else ():
            for bay in (bay for pier in line.piers for bay in uncovered(pier, [one.stretch for one in line.crossings])):
                sides = set(self._beside(line, middle_of(bay)))
                if sides == rooms or (sides & rooms and len(sides - {None, _OUTSIDE}) == 2):
                    found.append((sides != rooms, Stretch(line, *bay)))
        return [way for _, way in sorted(found, key=lambda one: (one[0], -round(one[1].length, 3)))]

    def _parts(self, closed: Collection[Opening]) -> tuple[int, int]:
        graph: nx.Graph[int] = nx.empty_graph(range(_OUTSIDE, len(self._spaces)))
        graph.add_edges_from(
            (a, b) for door, (a, b) in self._sides.items() if door not in closed and a is not None and b is not None
        )
        with_the_outside = nx.number_connected_components(graph)
        graph.remove_node(_OUTSIDE)
        return with_the_outside, nx.number_connected_components(graph)

    def _beside(self, line: Line, position: float) -> tuple[int | None, int | None]:
        """The rooms on the two sides of a place. Where a wall ends there, that room is not known."""

        def room_at(offset: float) -> int | None:
            probe = shapely.Point(line.axis.point(position, offset))
            holding = (number for number, space in enumerate(self._spaces) if space.contains(probe))
            return next(holding, None if self._storey.outline.contains(probe) else _OUTSIDE)

        right, left = line.faces
        return room_at(right - _CLEAR_OF_THE_SKIRTING), room_at(left + _CLEAR_OF_THE_SKIRTING)


def partitions_of(storey: Storey) -> list[Piece]:
    return [piece for piece, role in storey.roles.items() if role.name == "partition" and not piece.is_sliver]


def _solid_at_knee_height(piece: Piece) -> list[Shape]:
    solid, height = piece.elevation.difference(union(cut.outline for cut in piece.cuts)), piece.floor + _KNEE_HEIGHT
    parts = polygons(clip(solid, -FAR, height, FAR, height + FLUSH))
    return [piece.axis.strip(*box_round(part).stretch, *piece.faces) for part in parts]


def has_doorway(partition: Piece) -> bool:
    return len(_solid_at_knee_height(partition)) > 1
