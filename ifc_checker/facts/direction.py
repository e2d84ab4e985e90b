"""Facts about a storey in one direction."""

from collections.abc import Iterable
from functools import cached_property
from typing import Self

from ifc_checker.analysis.piers import Pier
from ifc_checker.base.values import Reading, UndeterminedError
from ifc_checker.facts.storey import OTHER_PROCEDURE, StoreyFacts, relative_change
from ifc_checker.facts.stress import reading_of
from ifc_checker.facts.subject import Subject, number, walls_of
from ifc_checker.geometry.intervals import merge, overlap
from ifc_checker.plan.result import DIRECTIONS, Direction, Place

_SAME_AXIS = 0.5
_LONG_PIER = 2.0


def _axes(offsets: Iterable[float]) -> int:
    return len(merge(((offset, offset) for offset in offsets), _SAME_AXIS))


class DirectionFacts(Subject):
    """A storey in the building's x or y direction. A skew wall counts in each by the squared cosine of its angle."""

    kind, part_of = "direction", StoreyFacts

    def __init__(self, storey: StoreyFacts, direction: Direction) -> None:
        super().__init__(storey)
        self._storey, self._building, self._direction = storey, storey.building, direction
        self._axis = DIRECTIONS.index(direction)

    @classmethod
    def within(cls, parent: StoreyFacts) -> Iterable[Self]:
        return [cls(parent, direction) for direction in DIRECTIONS]

    @cached_property
    def place(self) -> Place:
        whole, piers = self._storey.place, self._building.loading.piers[self._storey.index]
        walls = walls_of(dict.fromkeys(pier.line for pier in piers if pier.heading[self._axis] ** 2 > 0.01))
        return whole._replace(elements=walls or whole.elements, direction=self._direction)

    @property
    def key(self) -> tuple[object, ...]:
        return (self._direction,)

    @property
    def _piers(self) -> list[Pier]:
        if missing := self._storey.missing_wall():
            raise UndeterminedError(missing.cause)
        return [pier for pier in self._building.counted(self._storey.index) if pier.direction == self._direction]

    def _wall_area(self, index: int) -> float:
        return sum(pier.area * pier.heading[self._axis] ** 2 for pier in self._building.counted(index))

    def _finding(self, name: str) -> Reading:
        storeys = [check.storeys[self._storey.index] for check in self._building.stress.checks]
        return reading_of([one.findings[self._axis].get(name, OTHER_PROCEDURE(name=name)) for one in storeys])

    @number("", "How many piers that the code counts run this way.")
    def counted_piers(self) -> Reading:
        return len(self._piers)

    @number("m", "The length of the counted piers.")
    def wall_length(self) -> Reading:
        piers = self._building.counted(self._storey.index)
        return self._storey.missing_wall() or sum(pier.length * pier.heading[self._axis] ** 2 for pier in piers)

    @number("m/m²", "The length of the counted piers over the gross area.")
    def wall_ratio(self) -> Reading:
        length = self.wall_length()
        return length / self._building.outline(self._storey.storey).area if isinstance(length, float | int) else length

    @number("%", "The section of the counted piers over the gross area.")
    def wall_area_ratio(self) -> Reading:
        return 100 * self._wall_area(self._storey.index) / self._building.outline(self._storey.storey).area

    @number("", "By how much that section and the storey below's differ, over the larger.")
    def wall_area_change(self) -> Reading:
        index = self._storey.index
        return self._storey.missing_wall() or relative_change(
            self._wall_area(index), self._wall_area(max(index - 1, 0))
        )

    @number("m", "The mean length of the counted piers.")
    def mean_pier_length(self) -> Reading:
        return sum(pier.length for pier in self._piers) / max(len(self._piers), 1)

    @number("", "The share of the counted piers that is longer than 2 m.")
    def long_pier_share(self) -> Reading:
        return sum(round(pier.length, 3) > _LONG_PIER for pier in self._piers) / max(len(self._piers), 1)

    @number("", "On how many axes there is a span between cross walls with no opening.")
    def solid_wall_axes(self) -> Reading:
        solid = {
            stretch.line
            for span in self._storey.storey.spans
            for stretch in span.stretches
            if not span.has_free_end and all(overlap(gap, stretch[1:]) <= 0 for gap in stretch.line.gaps)
        }
        return _axes(pier.centre[1 - self._axis] for pier in self._piers if pier.line in solid)

    @number("", "How many axes have a long wall: a counted pier longer than 30 % of the plan.")
    def long_walls(self) -> Reading:
        return _axes(self._storey.long_wall_offsets(self._axis))

    @number("", "From the plan's centroid to that of the counted piers' section, over the plan's width.")
    def wall_eccentricity(self) -> Reading:
        storey, piers, across = self._storey.storey, self._piers, 1 - self._axis
        x, y = self._building.outline(storey).centroid.coords[0]
        centre = (self._building.building.frame.along((x, y)), self._building.building.frame.offset((x, y)))[across]
        moment = sum(pier.area * (pier.centre[across] - centre) for pier in piers)
        return abs(moment) / max(sum(pier.area for pier in piers), 1e-9) / self._building.size(storey)[across]

    @number("", "The share of the storey shear in piers that fail.")
    def failing_share(self) -> Reading:
        return self._finding("failing_share")

    @number("", "How many piers fail under the earthquake in this direction.")
    def failing_piers(self) -> Reading:
        return self._finding("failing_piers")

    @number("", "(R/I) times the largest drift over the storey's height (TBDY 2018).")
    def drift_ratio(self) -> Reading:
        return self._finding("drift_ratio")

    @number("", "η_bi: the largest drift over the mean drift (TBDY 2018).")
    def torsion_ratio(self) -> Reading:
        return self._finding("torsion_ratio")
