"""Finds things by where they lie."""

from collections.abc import Iterable
from typing import Generic, TypeVar

import shapely

from ifc_checker.geometry.shapes import Shape
from ifc_checker.geometry.tolerances import GAP

Thing = TypeVar("Thing")


class Index(Generic[Thing]):
    """Things with a shape each. Answers keep the order in which the things were given."""

    def __init__(self, things: Iterable[Thing], shapes: Iterable[Shape]) -> None:
        self.things = list(things)
        self._tree = shapely.STRtree(list(shapes))

    def near(self, shape: Shape, distance: float = GAP) -> list[Thing]:
        if not self.things:
            return []
        numbers = self._tree.query(shape, predicate="dwithin", distance=distance)
        return [self.things[number] for number in sorted(numbers.tolist())]

    def pairs(self, distance: float = GAP) -> list[tuple[Thing, Thing]]:
        """Every two things within a distance of each other, once."""
        if not self.things:
            return []
        numbers = self._tree.query(self._tree.geometries, predicate="dwithin", distance=distance)
        return [
            (self.things[first], self.things[second]) for first, second in sorted(numbers.T.tolist()) if first < second
        ]
