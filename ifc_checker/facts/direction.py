"""Facts about a storey in one direction."""

from collections.abc import Iterable
from functools import cached_property
from typing import Self

from ifc_checker.analysis.piers import Pier
from ifc_checker.analysis.tolerances import LEAST_SHARE_OF_A_DIRECTION
from ifc_checker.base.units import Metres
from ifc_checker.base.values import Reading, UndeterminedError
from ifc_checker.facts.percent import PERCENT
from ifc_checker.facts.storey import LONG_WALL_SHARE, InStorey, StoreyFacts, relative_change
from ifc_checker.facts.stress import OTHER_PROCEDURE
from ifc_checker.facts.subject import from_stress_check, number, walls_of
from ifc_checker.geometry.intervals import merge, overlap
from ifc_checker.geometry.tolerances import ROUNDING_ERROR
from ifc_checker.plan.result import DIRECTIONS, Direction, Place

_SAME_AXIS: Metres = 0.5
"""Parallel walls no farther apart than this, such as the two sides of a jog, stand on one axis of the plan."""
_SHORTEST_ROOM: Metres = 2.8
"""Lomlu's solid cross walls run the length of a room, and the shortest of them is this long."""
_LONG_PIER: Metres = 2.0
"""EN 1998-1, Table 9.3, gives credit where most piers are longer than this."""


def _count_axes(offsets: Iterable[float]) -> int:
    return len(merge(((offset, offset) for offset in offsets), _SAME_AXIS))


class DirectionFacts(InStorey):
    """A direction is a storey along the building's x or y. Its counted piers are those that no rule disqualifies."""

    kind = "direction"

    def __init__(self, storey_facts: StoreyFacts, direction: Direction) -> None:
        super().__init__(storey_facts)
        self._direction, self._axis, self._level = direction, DIRECTIONS.index(direction), storey_facts.index

    @classmethod
    def within(cls, parent: StoreyFacts) -> Iterable[Self]:
        return [cls(parent, direction) for direction in DIRECTIONS]

    @cached_property
    def place(self) -> Place:
        whole, piers = self.storey_facts.place, self.storey_facts.piers
        acting = (pier for pier in piers if self._share_of(pier) > LEAST_SHARE_OF_A_DIRECTION)
        walls = walls_of(dict.fromkeys(pier.line for pier in acting))
        return whole._replace(elements=walls or whole.elements, direction=self._direction)

    @property
    def key(self) -> tuple[object, ...]:
        return (self._direction,)

    @property
    def _piers(self) -> list[Pier]:
        """The counted piers that run nearer to this direction than to the other."""
        if missing := self.storey_facts.missing_wall():
            raise UndeterminedError(missing.cause)
        return [pier for pier in self.building_facts.counted(self._level) if pier.direction == self._direction]

    def _share_of(self, pier: Pier) -> float:
        """How much of a pier acts in this direction: the squared cosine of its angle to it."""
        return pier.heading[self._axis] ** 2

    def _wall_area(self, level: int) -> float:
        return sum(pier.area * self._share_of(pier) for pier in self.building_facts.counted(level))

    def _finding(self, name: str) -> Reading:
        stress = self.building_facts.stress
        storeys = [check.storeys[self._level] for check in stress.checks]
        return stress.reading_of(
            [storey.findings[self._axis].get(name, OTHER_PROCEDURE(name=name)) for storey in storeys]
        )

    @number(
        "",
        "The number of counted piers that run nearer to this direction than to the other. It is not known where a "
        "wall is unreadable, or a disqualifying rule is undetermined.",
    )
    def counted_piers(self) -> Reading:
        return len(self._piers)

    @number(
        "m",
        "The length of the counted piers in this direction. A skew pier adds its length times the squared cosine of "
        "its angle to it. It is not known where a wall is unreadable, or a disqualifying rule is undetermined.",
    )
    def wall_length(self) -> Reading:
        piers = self.building_facts.counted(self._level)
        return self.storey_facts.missing_wall() or sum(pier.length * self._share_of(pier) for pier in piers)

    @number(
        "m/m²",
        "The direction's `wall_length` over the storey's gross area. It is not known where either of them is not.",
    )
    def wall_ratio(self) -> Reading:
        length = self.wall_length()
        return length / self.building_facts.outline(self.storey).area if isinstance(length, float | int) else length

    @number(
        "%",
        "The section in plan of the counted piers in this direction, as a percentage of the storey's gross area. "
        "Skew piers count as in `wall_length`. It is not known where the gross area is not, or a disqualifying rule "
        "is undetermined.",
    )
    def wall_area_ratio(self) -> Reading:
        return PERCENT * self._wall_area(self._level) / self.building_facts.outline(self.storey).area

    @number(
        "",
        "The difference between the section in plan of this direction's counted piers and that in the storey below, "
        "over the larger. It is 0 in the lowest storey. It is not known where a wall of this storey is "
        "unreadable, or a disqualifying rule is undetermined.",
    )
    def wall_area_change(self) -> Reading:
        if missing := self.storey_facts.missing_wall():
            return missing
        return relative_change(self._wall_area(self._level), self._wall_area(max(self._level - 1, 0)))

    @number(
        "m",
        "The mean length of the piers of `counted_piers`, or 0 with none. It is not known where their number is not.",
    )
    def mean_pier_length(self) -> Reading:
        return sum(pier.length for pier in self._piers) / max(len(self._piers), 1)

    @number(
        "",
        f"The share of `counted_piers`, by number, that is longer than {_LONG_PIER:g} m. It is not known where their "
        "number is not.",
    )
    def long_pier_share(self) -> Reading:
        return sum(round(pier.length, 3) > _LONG_PIER for pier in self._piers) / max(len(self._piers), 1)

    @number(
        "",
        "The number of axes in this direction with a counted pier in a line that has a span of at least "
        f"{_SHORTEST_ROOM:g} m with no opening and no free end. Walls within {_SAME_AXIS:g} m of each other share an "
        "axis. It is not known where a wall is unreadable, or a disqualifying rule is undetermined.",
    )
    def solid_wall_axes(self) -> Reading:
        solid = {
            stretch.line
            for span in self.storey_facts.spans
            if not span.has_free_end and round(span.length, 3) >= _SHORTEST_ROOM
            for stretch in span.stretches
            if all(overlap(gap, stretch.interval) <= 0 for gap in stretch.line.gaps)
        }
        return _count_axes(pier.centre[1 - self._axis] for pier in self._piers if pier.line in solid)

    @number(
        "",
        f"The number of axes in this direction with a counted pier longer than {LONG_WALL_SHARE:g} of the plan's "
        f"length. Walls within {_SAME_AXIS:g} m of each other share an axis. It is not known where the gross area is "
        "not, or a disqualifying rule is undetermined.",
    )
    def long_walls(self) -> Reading:
        return _count_axes(self.storey_facts.long_wall_offsets(self._axis))

    @number(
        "",
        "The distance across this direction from the outline's centroid to that of the sections of `counted_piers`, "
        "over the plan's width that way. It is not known where the gross area is not, or a disqualifying rule is "
        "undetermined.",
    )
    def wall_eccentricity(self) -> Reading:
        piers, across, frame = self._piers, 1 - self._axis, self.building.frame
        x, y = self.building_facts.outline(self.storey).centroid.coords[0]
        centre = frame.offset((x, y)) if self._direction == "x" else frame.along((x, y))
        moment = sum(pier.area * (pier.centre[across] - centre) for pier in piers)
        distance = abs(moment) / max(sum(pier.area for pier in piers), ROUNDING_ERROR)
        return distance / self.building_facts.size(self.storey)[across]

    @number(
        "",
        "The share of the storey's shear in this direction that is carried by piers that fail. It is not known where "
        "the stress check lacks an input.",
    )
    @from_stress_check
    def failing_share(self) -> Reading:
        return self._finding("failing_share")

    @number(
        "",
        "The number of the storey's piers that fail in shear under the earthquake in this direction. "
        "It is not known where the stress check lacks an input.",
    )
    @from_stress_check
    def failing_piers(self) -> Reading:
        return self._finding("failing_piers")

    @number(
        "",
        "The largest drift of a pier under the earthquake in this direction, times R/I, over the storey's height "
        "(TBDY 2018). It is not known under a pack that uses another stress check, or where an input is missing.",
    )
    @from_stress_check
    def drift_ratio(self) -> Reading:
        return self._finding("drift_ratio")

    @number(
        "",
        "The torsional irregularity η_bi of TBDY 2018: the storey's largest drift over its mean drift in this "
        "direction. It is not known under a pack that uses another stress check, or where an input is missing.",
    )
    @from_stress_check
    def torsion_ratio(self) -> Reading:
        return self._finding("torsion_ratio")

    @number(
        "",
        "The stiffness irregularity η_ki of TBDY 2018: the storey's mean drift ratio in this direction over that of "
        "the storey above or below, whichever gives more. Basements are left out, and it is 1 with nothing to "
        "compare. It is not known under a pack that uses another stress check, or where an input is missing.",
    )
    @from_stress_check
    def soft_storey_ratio(self) -> Reading:
        return self._finding("soft_storey_ratio")
