"""Facts about the walls that a line is built of."""

from collections.abc import Iterable
from functools import cached_property
from typing import Self

import shapely

from ifc_checker.analysis.piers import Pier, build_of
from ifc_checker.base.units import Metres
from ifc_checker.base.values import Reading, Sourced, Unknown
from ifc_checker.facts.bars import BarFacts
from ifc_checker.facts.lines import LineFacts
from ifc_checker.facts.materials import MortarFacts
from ifc_checker.facts.storey import InStorey
from ifc_checker.facts.subject import number, truth, word
from ifc_checker.geometry.shapes import grow, union
from ifc_checker.model.materials import is_listed
from ifc_checker.model.project import origin_of
from ifc_checker.plan.result import Place, Placed, Stretch

_AT_THE_FACE: Metres = 0.02
"""A centre line this near to the wall below still stands on it. The margin is added back to each loose length."""
_LONGEST_OVERRUN: Metres = 0.15
"""A pier that overruns the wall below by no more than this, as at a corner over thinner walls, is still carried."""


class WallFacts(InStorey, MortarFacts, BarFacts):
    """A wall is all the piers of one wall line that have the same thickness, material and height."""

    kind, part_of = "wall", LineFacts

    def __init__(self, line_facts: LineFacts, piers: list[Pier]) -> None:
        super().__init__(line_facts)
        self.line_facts, self.line, self.piers = line_facts, line_facts.line, piers

    @classmethod
    def within(cls, parent: LineFacts) -> Iterable[Self]:
        by_build: dict[object, list[Pier]] = {}
        for pier in parent.piers:
            by_build.setdefault((build_of(pier.part), round(pier.thickness, 3), pier.tier), []).append(pier)
        return [cls(parent, piers) for piers in by_build.values()]

    @cached_property
    def place(self) -> Place:
        line, stretches = self.line, self._stretches
        if len(self.line_facts.parts(WallFacts)) == 1:
            stretches = [Stretch(line, line.start, line.end)]
        return self.storey_facts.place_of(self._main_piece.title(self.storey_facts.line_names[line]), stretches)

    @property
    def key(self) -> tuple[object, ...]:
        return (min(self.place.elements),)

    @property
    def _stretches(self) -> list[Stretch]:
        return [stretch for pier in self.piers for stretch in pier.stretches]

    @property
    def _with_bars(self) -> list[Stretch]:
        return self._stretches

    @property
    def _main_piece(self) -> Placed:
        return self.piers[0].part

    @property
    def _thickness(self) -> float:
        return self.piers[0].thickness

    @number("m", "The `clear_height` of the line where the wall stands, which differs where the line steps.")
    def clear_height(self) -> Reading:
        return self.piers[0].tier.clear_height

    @truth("True if a concrete slab holds the line where the wall stands, which may differ where the line steps.")
    def held_by_concrete(self) -> Reading:
        return LineFacts(self.storey_facts, self.piers[0].tier).held_by_concrete()

    @truth("True if the model marks one of the wall's elements as LoadBearing, or walls.include lists one.")
    def marked_bearing(self) -> Reading:
        elements = (pier.part.wall for pier in self.piers)
        return any(wall.load_bearing or is_listed(wall, self.project.walls.include) for wall in elements)

    @truth("True if the model gives the wall's main piece more than one layer, and so would show its plaster.")
    def has_layers(self) -> Reading:
        return len(self._main_piece.wall.layers) > 1

    @number("", "The number of faces on which the masonry of the wall's main piece has a layer of plaster.")
    def plastered_faces(self) -> Reading:
        piece, catalogue = self._main_piece.piece, self.building_facts.inputs.plan.catalogue
        names = [layer.material for layer in piece.wall.layers]
        core = [number for number, name in enumerate(names) if name == piece.material.name]
        beside = [*names[: core[0]][-1:], *names[core[-1] + 1 :][:1]] if core else []
        return sum(catalogue.of_member(name).type == "plaster" for name in beside)

    @word(
        ("general", "thin-layer"),
        "The kind of the wall's mortar, which is general unless the project file says otherwise.",
    )
    def mortar_type(self) -> Reading:
        data = self.project.materials.data(self._material.type)
        return Sourced(data.mortar, origin_of(data, "mortar"))

    @truth("True if the project file gives fb, the strength of the units, for the wall's type of material.")
    def unit_strength_given(self) -> Reading:
        return isinstance(self._given("fb"), Sourced)

    @number(
        "MPa",
        "The compressive strength f_b of the wall's units. It is not known unless the material is recognised, and "
        "the project file gives fb for its type.",
    )
    def unit_strength(self) -> Reading:
        return self._given("fb")

    @number(
        "",
        "The void ratio of the wall's units, from 0 to 1. It is 0 where the project file gives none for the type of "
        "material.",
    )
    def voids(self) -> Reading:
        return given if isinstance(given := self._given("voids"), Sourced) else Sourced(0.0, "default")

    @number(
        "m",
        "The length of the wall's piers whose centre line has no wall line under it, leaving out stretches of up to "
        f"{_LONGEST_OVERRUN:g} m. The lowest storey stands on the ground, as does what lies beside a basement. It is "
        "not known where a wall below is lost or unreadable.",
    )
    def length_off_wall_below(self) -> Reading:
        line, level = self.line, self.storey_facts.index
        if level == 0:
            return 0.0
        below = self.building.storeys[level - 1]
        if cause := self.building_facts.loading.missing_wall(below):
            return Unknown(cause)
        offset, lines_below = self._main_piece.offset, below.line_index.near(line.shape)
        centre_lines = [[line.axis.point(tip, offset) for tip in stretch.interval] for stretch in self._stretches]
        supports = [other.strip(*part.stretch) for other in lines_below for part in other.placed]
        supports += [other.shape for other in lines_below]
        loose = shapely.MultiLineString(centre_lines).difference(union(grow(wall, _AT_THE_FACE) for wall in supports))
        if below.is_basement:
            loose = loose.intersection(below.outline)
        return sum(part.length + _AT_THE_FACE for part in shapely.get_parts(loose) if part.length > _LONGEST_OVERRUN)
