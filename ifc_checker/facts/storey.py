"""Facts about a storey."""

from collections.abc import Iterable
from functools import cached_property
from typing import ClassVar, Self

from ifc_checker.analysis.floors import Cover
from ifc_checker.analysis.piers import Pier
from ifc_checker.base.text import Text
from ifc_checker.base.units import Metres, Share, SquareMetres
from ifc_checker.base.values import Reading, Sourced, UndeterminedError, Unknown
from ifc_checker.facts.building import BuildingFacts
from ifc_checker.facts.materials import MEMBER_MATERIALS, MaterialFacts, governing_material, member_material
from ifc_checker.facts.subject import Subject, number, truth, walls_of, word
from ifc_checker.facts.supports import supported_spans
from ifc_checker.geometry.shapes import filled, union, without_fins
from ifc_checker.geometry.tolerances import ROUNDING_ERROR
from ifc_checker.model.materials import Material
from ifc_checker.model.project import DeclaredFloor, Project
from ifc_checker.plan.result import (
    DIRECTIONS,
    NAMELESS,
    Building,
    Line,
    Member,
    Piece,
    Place,
    Role,
    Span,
    Storey,
    Stretch,
)

LONG_WALL_SHARE: Share = 0.3
"""A pier that is longer than this share of the building is a long wall, after EN 1998-1, 9.7.2(3)b."""
_SMALLEST_SLAB: SquareMetres = 1.0
"""A slab with no more than this over the storey is a sill or a canopy, and says nothing of its floor or roof."""
_LANDING_DROP: Metres = 0.7
"""A slab whose top lies this far below the ceiling is a stair landing, and no part of the floor above."""

_NARROWEST_FLOOR: Metres = 1.0
"""A narrower strip beside a concrete slab is a ledge, or the edge of the roof."""

_LARGEST_LANDING: SquareMetres = 3.0
"""A smaller light floor in a concrete one is a hatch, or the head of a stair."""

_NOT_DECLARED = Text("declared.{key} does not give {what}.", "declared.{key} içinde {what} verilmemiş.")


def declared_size(table: object, key: str, size: str) -> Sourced:
    """Read a size, such as the depth, from the table `declared.<key>`. A missing one raises an UndeterminedError."""
    if (value := getattr(table, size)) is None:
        raise UndeterminedError(_NOT_DECLARED(key=key, what=size))
    return Sourced(value, "declared")


class StoreyFacts(Subject, MaterialFacts):
    """A storey reaches from the top of one structural floor to the top of the next. Basements are storeys too."""

    kind, part_of = "storey", BuildingFacts

    def __init__(self, building_facts: BuildingFacts, index: int) -> None:
        super().__init__(building_facts)
        self.building_facts, self.project = building_facts, building_facts.project
        self.building, self.storey, self.index = building_facts.building, building_facts.building.storeys[index], index

    @classmethod
    def within(cls, parent: BuildingFacts) -> Iterable[Self]:
        return [cls(parent, index) for index in range(len(parent.building.storeys))]

    @cached_property
    def place(self) -> Place:
        storey = self.storey
        x, y = self.building.frame.point(0.0) if storey.outline.is_empty else storey.outline.centroid.coords[0]
        walls = walls_of(storey.lines) or self.building_facts.place.elements
        middle = (x, y, self._mid_height)
        return Place(building=self.building, storey=storey, name=NAMELESS, elements=walls, location=middle)

    @property
    def _mid_height(self) -> float:
        return (self.storey.elevation + self.storey.top) / 2

    @property
    def piers(self) -> list[Pier]:
        """All its piers, whether or not the code counts them."""
        return self.building_facts.loading.piers[self.index]

    @property
    def cover(self) -> Cover:
        """The floor or roof over it."""
        return self.building_facts.loading.covers[self.index]

    @cached_property
    def line_names(self) -> dict[Line, str]:
        """The labels of its lines. The gables and knee walls on it are G1, G2…"""
        on_top = enumerate((*self.storey.gable_lines, *self.storey.knee_lines), 1)
        return self.building.line_names(self.storey) | {line: f"G{number}" for number, line in on_top}

    @property
    def on_top(self) -> dict[Piece, Role]:
        """The gables and parapets that are reported with it: those of a lower wing, and those over the top storey."""
        return self.building.on_wings_beside(self.storey) | (self.storey.on_top if self.top_storey() else {})

    @cached_property
    def piers_by_line(self) -> dict[Line, list[Pier]]:
        by_line: dict[Line, list[Pier]] = {}
        for pier in self.piers:
            by_line.setdefault(pier.line, []).append(pier)
        return by_line

    @cached_property
    def spans(self) -> list[Span]:
        """Its spans between the cross walls that the code counts."""
        uncounted = self.building_facts.disqualified.piers
        return supported_spans(self.storey.spans, self.piers_by_line, uncounted) if uncounted else self.storey.spans

    @cached_property
    def spans_by_line(self) -> dict[Line, list[Span]]:
        by_line: dict[Line, list[Span]] = {}
        for span in self.spans:
            for line in dict.fromkeys(stretch.line for stretch in span.stretches):
                by_line.setdefault(line, []).append(span)
        return by_line

    def place_of(self, name: Text, stretches: Iterable[Stretch], height: float | None = None) -> Place:
        """The place of some stretches of wall. It lies in the middle of the longest, by default at mid-height."""
        marked = tuple(stretches)
        longest = max(marked, key=lambda stretch: stretch.length)
        return Place(
            building=self.building,
            storey=self.storey,
            name=name,
            elements=tuple(dict.fromkeys(wall for stretch in marked for wall in stretch.walls)),
            location=(*longest.middle, self._mid_height if height is None else height),
            stretches=marked,
            direction=longest.line.direction_in(self.building.frame),
        )

    def long_wall_offsets(self, axis: int) -> list[float]:
        """Where the long counted piers that run along an axis lie across it, in order. Axis 0 is x, and 1 is y."""
        length = self.building_facts.size(self.storey)[axis]
        piers = (pier for pier in self.building_facts.counted(self.index) if pier.direction == DIRECTIONS[axis])
        return sorted(pier.centre[1 - axis] for pier in piers if pier.length > LONG_WALL_SHARE * length)

    @property
    def declared_cover(self) -> DeclaredFloor | None:
        """What the project file declares of the floor or roof over it."""
        return self.project.declared.roof if self.top_storey() else self.project.declared.floors

    def missing_wall(self) -> Unknown | None:
        """What to give in place of a fact that a lost or unreadable wall could change; None if there is none."""
        cause = self.building_facts.loading.missing_wall(self.storey)
        return Unknown(cause) if cause else None

    @cached_property
    def _material(self) -> Material | None:
        return governing_material(self.storey.lines)

    def _is_landing(self, slab: Member) -> bool:
        """Whether a slab lies well below the ceiling at its place, which the roof of a lower wing does not."""
        return slab.top <= min(self.storey.top, self.storey.ceiling_at(slab.shape)) - _LANDING_DROP

    @cached_property
    def _slabs(self) -> list[Member]:
        """The structural slabs over its rooms. Where a ceiling slab closes them, the roof above it is left out."""
        cover, outline = self.cover, self.storey.outline
        slabs = [
            slab
            for slab in cover.slabs
            if not slab.is_floor_finish and slab.net_shape.intersection(outline).area > _SMALLEST_SLAB
        ]
        slabs = [slab for slab in slabs if not self._is_landing(slab)] or slabs
        concrete = [slab for slab in slabs if slab.may_be_concrete]
        return ([slab for slab in concrete if slab.is_level] or concrete) if cover.is_rigid else slabs

    @cached_property
    def _light_floors(self) -> list[Member]:
        """The slabs that are not of concrete, and are all that some room has over it."""
        slabs = [slab for slab in self.cover.slabs if not slab.is_floor_finish]
        light = [slab for slab in slabs if not slab.may_be_concrete and not self._is_landing(slab)]
        if not light:
            return []
        concrete = [slab for slab in slabs if slab.may_be_concrete]
        rooms = self.storey.outline.difference(union(line.shape for line in self.storey.lines))
        # A floor fills a hole in the concrete. A pitched roof only lies over it, as over any stairwell.
        under_a_floor = rooms.difference(union(slab.net_shape for slab in concrete))
        under_a_roof = rooms.difference(filled(union(slab.shape for slab in concrete)))
        bare = {slab: slab.net_shape.intersection(under_a_floor if slab.is_level else under_a_roof) for slab in light}
        is_a_room = without_fins(union(bare.values()), _NARROWEST_FLOOR).area > _LARGEST_LANDING
        return [slab for slab in light if bare[slab].area] if is_a_room else []

    @number(
        "", "The storey's number: 0 for the ground storey, 1 for the one above it, and -1 for the basement below it."
    )
    def level(self) -> Reading:
        return self.index - (len(self.building.storeys) - len(self.building_facts.above_ground))

    @truth("True if it is the highest storey of its building.")
    def top_storey(self) -> Reading:
        return self.storey is self.building.storeys[-1]

    @truth("True if the storey lies in a pitched roof and is not the ground storey.")
    def attic(self) -> Reading:
        return self.storey.is_pitched and self.storey is not self.building_facts.above_ground[0]

    @number(
        "m",
        "The height from the top of its floor to the top of the next. The top storey ends at the top of its roof "
        "slab or bond beam, or else at its eaves. Where wings or steps differ, the highest counts.",
    )
    def storey_height(self) -> Reading:
        return self.storey.height

    @number(
        "m²",
        "The area inside the outer faces of its outer bearing walls, without open courtyards. It is not known where "
        "those walls do not close, or a wall of the storey is lost or unreadable.",
    )
    def gross_area(self) -> Reading:
        return self.building_facts.outline(self.storey).area

    @word(
        MEMBER_MATERIALS,
        "The material of the floor or roof over the storey. It is concrete only if that covers two thirds of the "
        "rooms, and no room has a floor or roof of something else. Where a slab is not declared, and is missing or of "
        "no recognised material, each value is tried.",
    )
    def slab_material(self) -> Reading:
        cover = self.cover
        for gap in cover.gaps:
            if gap.declared is None:
                return Unknown(gap.cause, options=MEMBER_MATERIALS, choice="member")
            if cover.is_rigid == (gap.declared.material == "concrete"):
                return Sourced(gap.declared.material, "declared")
        declared = self.declared_cover
        if unnamed := next((slab for slab in self._slabs if slab.material.kind is None), None):
            return Sourced(declared.material, "declared") if declared else member_material(unnamed.material)
        if cover.is_rigid and not self._light_floors:
            return "concrete"
        return (
            "timber" if any(slab.material.type == "timber" for slab in (*self._slabs, *self._light_floors)) else "other"
        )

    @truth("True if the floor or roof over the storey is modelled whole, and all its slabs are of AAC or concrete.")
    def panel_floor(self) -> Reading:
        slabs = [*self._slabs, *self._light_floors]
        kinds = {slab.material.type for slab in slabs}
        return not self.cover.gaps and self.cover.is_rigid and kinds <= {"aac", "concrete"}

    @number(
        "",
        "The share of the storey's gross area that lies open in the floor or roof over it, as stairwells, galleries "
        "and shafts do. It is not known where the gross area is not, or a floor is neither modelled nor declared.",
    )
    def floor_opening_share(self) -> Reading:
        outline, cover = self.building_facts.outline(self.storey), self.cover
        if missing := next((gap for gap in cover.gaps if not gap.declared), None):
            raise UndeterminedError(missing.cause)
        closed = union([cover.shape, *(gap.shape for gap in cover.gaps), *(line.shape for line in self.storey.lines)])
        return outline.difference(closed).area / outline.area

    @number(
        "m",
        "The thickness of the structural layer of the thinnest slab over the storey, where that is thinnest, "
        "without stair landings. It is "
        "not known where a slab is neither modelled nor declared with its thickness.",
    )
    def slab_thickness(self) -> Reading:
        thinnest = self.building_facts.loading.thinnest
        # What a recess takes of a slab is taken from its structural layer.
        cores = (thinnest.get(slab, slab.thickness) - slab.thickness * (1 - slab.core_share) for slab in self._slabs)
        thicknesses = [Sourced(max(core, 0.0), "model") for core in cores]
        for gap in self.cover.gaps:
            if gap.declared is None:
                raise UndeterminedError(gap.cause)
            if gap.declared.material == "concrete" or not thicknesses:
                thicknesses.append(declared_size(gap.declared, gap.key, "thickness"))
        return min(thicknesses, default=0.0)

    @number(
        "",
        "The distance between the two outermost long walls over the plan's width across them, in the direction where "
        f"that is larger. A long wall is a counted pier longer than {LONG_WALL_SHARE:g} of the plan. It is not known "
        "where the gross area is not, or a disqualifying rule is undetermined.",
    )
    def long_wall_spacing(self) -> Reading:
        def spacing(axis: int) -> float:
            width, offsets = self.building_facts.size(self.storey)[1 - axis], self.long_wall_offsets(axis)
            return (max(offsets) - min(offsets)) / width if offsets else 0.0

        return max(map(spacing, range(len(DIRECTIONS))))

    @number(
        "m",
        "The least length by which a wall runs on past the far face of its last cross wall, at building corners and "
        "where an inner wall meets an outer one. It is 0 if any of them ends flush. It is not known where the "
        "storey's gross area is not.",
    )
    def shortest_fin(self) -> Reading:
        outline = self.building_facts.outline(self.storey)
        outer = [line for line in self.storey.lines if line.is_outer(outline)]
        in_outer_walls = {crossing.node for line in outer for crossing in line.crossings}
        fins = [
            max(fin, 0.0)
            for line in self.storey.lines
            if line.crossings
            for crossing, fin in (
                (line.crossings[0], line.crossings[0].before - line.start),
                (line.crossings[-1], line.end - line.crossings[-1].after),
            )
            if crossing.is_corner or (crossing.node in in_outer_walls and line not in outer)
        ]
        return min(fins, default=0.0)

    @number(
        "",
        "The difference between the seismic weights of this storey and the one below, over the larger. It is 0 in "
        "the lowest storey, and not known where the building's weight is not.",
    )
    def mass_change(self) -> Reading:
        levels = self.building_facts.levels
        return relative_change(levels[self.index].weight, levels[max(self.index - 1, 0)].weight)


class InStorey(Subject):
    """A subject that lies in a storey. It has the storey and the building at hand, as plan and as facts."""

    part_of: ClassVar[type[Subject]] = StoreyFacts

    def __init__(self, parent: "StoreyFacts | InStorey") -> None:
        super().__init__(parent)
        self.storey_facts: StoreyFacts = parent if isinstance(parent, StoreyFacts) else parent.storey_facts
        self.building_facts: BuildingFacts = parent.building_facts
        self.storey: Storey = parent.storey
        self.building: Building = parent.building
        self.project: Project = parent.project


def relative_change(first: float, second: float) -> float:
    """The difference between two amounts, as a share of the larger."""
    return abs(first - second) / max(first, second, ROUNDING_ERROR)
