"""Facts about a storey, and about each of its two directions."""

from collections.abc import Iterable
from functools import cached_property
from typing import Self

from ifc_checker.analysis.piers import Pier
from ifc_checker.base.text import Text
from ifc_checker.base.values import Reading, Sourced, UndeterminedError, Unknown
from ifc_checker.facts.building import BuildingFacts
from ifc_checker.facts.materials import MEMBER_MATERIALS, MadeOf, governing_material, member_material
from ifc_checker.facts.stress import reading_of
from ifc_checker.facts.subject import Subject, number, truth, word
from ifc_checker.model.materials import Material
from ifc_checker.plan.geometry import merge
from ifc_checker.plan.members import Member
from ifc_checker.plan.parts import Line, Stretch
from ifc_checker.plan.places import DIRECTIONS, NAMELESS, Direction, Place, direction_of, line_names, walls_of

_NOT_DECLARED = Text("declared.{key} does not give {what}.", "declared.{key} içinde {what} verilmemiş.")
OTHER_PROCEDURE = Text(
    "The pack's stress check does not yield '{name}'.", "Paketin gerilme hesabı '{name}' değerini vermiyor."
)
_SMALLEST_SLAB = 1.0
_LONG_PIER, _LONG_WALL_SHARE = 2.0, 0.3


def declared_size(table: object, key: str, what: str) -> Sourced:
    if (value := getattr(table, what)) is None:
        raise UndeterminedError(_NOT_DECLARED(key=key, what=what))
    return Sourced(value, "declared")


class StoreyFacts(Subject, MadeOf):
    """From one floor's top to the next."""

    kind, part_of = "storey", BuildingFacts

    def __init__(self, building: BuildingFacts, index: int) -> None:
        super().__init__(building)
        self.building, self.index, self.project = building, index, building.project
        self.storey = building.building.storeys[index]

    @classmethod
    def within(cls, parent: BuildingFacts) -> Iterable[Self]:
        return [cls(parent, index) for index in range(len(parent.building.storeys))]

    @cached_property
    def place(self) -> Place:
        storey, whole = self.storey, self.building.place
        centre = whole.location[:2] if storey.outline.is_empty else storey.outline.centroid.coords[0]
        at = (centre[0], centre[1], storey.elevation + storey.height / 2)
        return Place(whole.building, storey, NAMELESS, walls_of(storey.lines) or whole.elements, at)

    @cached_property
    def line_names(self) -> dict[Line, str]:
        return line_names(self.storey, self.building.building)

    @cached_property
    def piers_by_line(self) -> dict[Line, list[Pier]]:
        found: dict[Line, list[Pier]] = {}
        for pier in self.building.loading.piers[self.index]:
            found.setdefault(pier.line, []).append(pier)
        return found

    def place_of(self, name: Text, stretches: Iterable[Stretch], height: float | None = None) -> Place:
        marked = tuple(stretches)
        main, building = max(marked, key=lambda stretch: stretch.length), self.building.building
        at = (*main.middle, self.place.location[2] if height is None else height)
        walls = tuple(dict.fromkeys(wall for stretch in marked for wall in stretch.walls))
        return Place(building, self.storey, name, walls, at, marked, direction_of(main.line, building))

    def missing_wall(self) -> Unknown | None:
        cause = self.building.loading.missing_wall(self.storey)
        return Unknown(cause) if cause else None

    @cached_property
    def _material(self) -> Material | None:
        return governing_material(self.storey.lines)

    @cached_property
    def _slabs(self) -> list[Member]:
        """The structural slabs over its rooms. Where a ceiling slab closes them, the roof above it is left out."""
        cover, outline = self.building.loading.covers[self.index], self.storey.outline
        slabs = [
            slab
            for slab in cover.slabs
            if not (slab.is_finish and slab.is_level) and slab.net_shape.intersection(outline).area > _SMALLEST_SLAB
        ]
        concrete = [slab for slab in slabs if slab.may_be_concrete]
        return [slab for slab in concrete if slab.is_level] or concrete if cover.is_rigid else slabs

    @number("", "0 for the ground storey, 1 for the next; negative for basements.")
    def level(self) -> Reading:
        return self.index - (len(self.building.building.storeys) - len(self.building.above_ground))

    @truth("It is the top storey.")
    def top_storey(self) -> Reading:
        return self.storey is self.building.building.storeys[-1]

    @truth("It lies in a pitched roof, over another storey.")
    def attic(self) -> Reading:
        return self.storey.is_pitched and self.storey is not self.building.above_ground[0]

    @number("m", "From its floor's top to the next; for the top storey to its slab or bond beam's top, or the eaves.")
    def storey_height(self) -> Reading:
        return self.storey.height

    @number("m²", "Inside the outer faces of its outer bearing walls.")
    def gross_area(self) -> Reading:
        return self.building.outline(self.storey).area

    @word(MEMBER_MATERIALS, "Of the floor or roof over it. Concrete only if that covers two thirds of its rooms.")
    def slab_material(self) -> Reading:
        cover = self.building.loading.covers[self.index]
        for gap in cover.gaps:
            if gap.declared is None:
                return Unknown(gap.cause, MEMBER_MATERIALS, "member")
            if cover.is_rigid == (gap.declared.material == "concrete"):
                return Sourced(gap.declared.material, "declared")
        declared = self.project.declared.roof if self.read("top_storey") else self.project.declared.floors
        if unnamed := next((slab for slab in self._slabs if slab.material.kind is None), None):
            return Sourced(declared.material, "declared") if declared else member_material(unnamed.material)
        if cover.is_rigid:
            return "concrete"
        return "timber" if any(slab.material.type == "timber" for slab in self._slabs) else "other"

    @number("m", "Of the structural layer of the thinnest slab over it.")
    def slab_thickness(self) -> Reading:
        found: list[Sourced] = [Sourced(slab.thickness * slab.core_share, "model") for slab in self._slabs]
        for gap in self.building.loading.covers[self.index].gaps:
            if gap.declared is None:
                raise UndeterminedError(gap.cause)
            if gap.declared.material == "concrete" or not found:
                found.append(declared_size(gap.declared, gap.key, "thickness"))
        return min(found, default=0.0)

    @number("", "By how much its seismic weight and that of the storey below differ, over the larger.")
    def mass_change(self) -> Reading:
        levels = self.building.levels
        return _change(levels[self.index].weight, levels[max(self.index - 1, 0)].weight)


def _change(first: float, second: float) -> float:
    return abs(first - second) / max(first, second, 1e-9)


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

    def _axes(self, piers: Iterable[Pier]) -> list[tuple[float, float]]:
        """Across the plan: where walls stand. Those less than 0.5 m apart are on one axis."""
        return merge(((pier.centre[1 - self._axis],) * 2 for pier in piers), 0.5)

    def _long_walls(self, direction: int) -> list[float]:
        size = self._building.size(self._storey.storey)
        return sorted(
            pier.centre[1 - direction]
            for pier in self._building.counted(self._storey.index)
            if pier.direction == DIRECTIONS[direction] and pier.length > _LONG_WALL_SHARE * size[direction]
        )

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
        return self._storey.missing_wall() or _change(self._wall_area(index), self._wall_area(max(index - 1, 0)))

    @number("m", "The mean length of the counted piers.")
    def mean_pier_length(self) -> Reading:
        return sum(pier.length for pier in self._piers) / max(len(self._piers), 1)

    @number("", "The share of the counted piers that is longer than 2 m.")
    def long_pier_share(self) -> Reading:
        return sum(round(pier.length, 3) > _LONG_PIER for pier in self._piers) / max(len(self._piers), 1)

    @number("", "On how many axes counted piers stand.")
    def wall_axes(self) -> Reading:
        return len(self._axes(self._piers))

    @number("", "How many axes have a long wall: a counted pier longer than 30 % of the plan.")
    def long_walls(self) -> Reading:
        return len(merge(((offset, offset) for offset in self._long_walls(self._axis)), 0.5))

    @number("", "The distance between the outermost long walls over the plan's width, in the better direction.")
    def long_wall_spacing(self) -> Reading:
        size, offsets = self._building.size(self._storey.storey), [self._long_walls(axis) for axis in (0, 1)]
        return max((one[-1] - one[0]) / size[1 - axis] if one else 0.0 for axis, one in enumerate(offsets))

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
