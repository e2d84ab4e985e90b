"""Facts about a storey."""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from typing import Self

from ifc_checker.analysis.piers import Pier
from ifc_checker.base.text import Text
from ifc_checker.base.values import Reading, Sourced, UndeterminedError, Unknown
from ifc_checker.facts.building import BuildingFacts
from ifc_checker.facts.materials import MEMBER_MATERIALS, MadeOf, governing_material, member_material
from ifc_checker.facts.subject import Subject, number, truth, walls_of, word
from ifc_checker.model.materials import Material
from ifc_checker.model.project import DeclaredFloor
from ifc_checker.plan.result import DIRECTIONS, NAMELESS, Line, Member, Place, Span, Stretch

_NOT_DECLARED = Text("declared.{key} does not give {what}.", "declared.{key} içinde {what} verilmemiş.")
OTHER_PROCEDURE = Text(
    "The pack's stress check does not yield '{name}'.", "Paketin gerilme hesabı '{name}' değerini vermiyor."
)
_SMALLEST_SLAB = 1.0
_LANDING = 0.7
_LONG_WALL_SHARE = 0.3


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
        return self.building.building.line_names(self.storey)

    @cached_property
    def piers_by_line(self) -> dict[Line, list[Pier]]:
        found: dict[Line, list[Pier]] = {}
        for pier in self.building.loading.piers[self.index]:
            found.setdefault(pier.line, []).append(pier)
        return found

    @cached_property
    def spans_by_line(self) -> dict[Line, list[Span]]:
        found: dict[Line, list[Span]] = {}
        for span in self.storey.spans:
            for line in dict.fromkeys(stretch.line for stretch in span.stretches):
                found.setdefault(line, []).append(span)
        return found

    def place_of(self, name: Text, stretches: Iterable[Stretch], height: float | None = None) -> Place:
        marked = tuple(stretches)
        main, building = max(marked, key=lambda stretch: stretch.length), self.building.building
        at = (*main.middle, self.place.location[2] if height is None else height)
        walls = tuple(dict.fromkeys(wall for stretch in marked for wall in stretch.walls))
        return Place(building, self.storey, name, walls, at, marked, main.line.direction_in(building.frame))

    def long_wall_offsets(self, axis: int) -> list[float]:
        length = self.building.size(self.storey)[axis]
        piers = (pier for pier in self.building.counted(self.index) if pier.direction == DIRECTIONS[axis])
        return sorted(pier.centre[1 - axis] for pier in piers if pier.length > _LONG_WALL_SHARE * length)

    @property
    def declared_cover(self) -> DeclaredFloor | None:
        return self.project.declared.roof if self.top_storey() else self.project.declared.floors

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
        # A stair landing lies well below the floor.
        slabs = [slab for slab in slabs if slab.top > self.storey.top - _LANDING] or slabs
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
        declared = self.declared_cover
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

    @number("", "The distance between the outermost long walls over the plan's width, in the better direction.")
    def long_wall_spacing(self) -> Reading:
        size, offsets = self.building.size(self.storey), [self.long_wall_offsets(axis) for axis in (0, 1)]
        return max((one[-1] - one[0]) / size[1 - axis] if one else 0.0 for axis, one in enumerate(offsets))

    @number("m", "The least that a wall runs on past the outer wall in which it ends.")
    def shortest_fin(self) -> Reading:
        outline = self.building.outline(self.storey)
        outer = [line for line in self.storey.lines if line.is_outer(outline)]
        meeting = Counter(crossing.node for line in outer for crossing in line.crossings)
        fins = [
            max(fin, 0.0)
            for line in self.storey.lines
            if line.crossings
            for crossing, fin in (
                (line.crossings[0], line.crossings[0].before - line.start),
                (line.crossings[-1], line.end - line.crossings[-1].after),
            )
            if crossing.is_corner or (meeting[crossing.node] and line not in outer)
        ]
        return min(fins, default=0.0)

    @number("", "By how much its seismic weight and that of the storey below differ, over the larger.")
    def mass_change(self) -> Reading:
        levels = self.building.levels
        return relative_change(levels[self.index].weight, levels[max(self.index - 1, 0)].weight)


def relative_change(first: float, second: float) -> float:
    return abs(first - second) / max(first, second, 1e-9)
