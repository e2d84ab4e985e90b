"""Facts about wall lines and the walls they are built of."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Self

import shapely

from ifc_checker.analysis.piers import Pier, build_of
from ifc_checker.analysis.resistance import is_held_by_concrete
from ifc_checker.analysis.strengths import no_strength, unknown_material
from ifc_checker.base.values import Reading, Sourced, Unknown
from ifc_checker.facts import bond_beams
from ifc_checker.facts.materials import MEMBER_MATERIALS, MadeOf, member_material, unknown_member
from ifc_checker.facts.storey import StoreyFacts, declared_size
from ifc_checker.facts.stress import unknown_thickness
from ifc_checker.facts.subject import Subject, number, truth, word
from ifc_checker.facts.tie_columns import NO_TIE_COLUMNS, is_declared_at
from ifc_checker.geometry.intervals import Interval, overlap
from ifc_checker.geometry.shapes import grow, union
from ifc_checker.model.materials import Material
from ifc_checker.model.project import DeclaredBondBeams, MaterialData
from ifc_checker.plan.result import Line, Member, Opening, Place, Placed, Stretch

_OVERRUN = 0.15
_SHORTEST_SEAT = 0.7
"""A thicker stretch that is shorter than this is a pilaster, which a bond beam need not cover."""


class Built(MadeOf):
    """The facts of a stretch of bearing wall."""

    @property
    def _part(self) -> Placed:
        raise NotImplementedError

    @property
    def _material(self) -> Material:
        return self._part.material

    @number("m", "Of the structural masonry alone.")
    def thickness(self) -> Reading:
        run = self._part.piece.run
        return run.thickness if run.thickness_known else Unknown(unknown_thickness(run))


class LineFacts(Subject, Built):
    """A wall line: the collinear bearing walls of a storey, with the bond beam on them."""

    kind, part_of = "line", StoreyFacts

    def __init__(self, storey: StoreyFacts, line: Line) -> None:
        super().__init__(storey)
        self.storey, self.line, self.project = storey, line, storey.project

    @classmethod
    def within(cls, parent: StoreyFacts) -> Iterable[Self]:
        return [cls(parent, line) for line in parent.storey.lines]

    @cached_property
    def place(self) -> Place:
        line, has_gaps = self.line, self.line.bond_beams and self._gaps
        stretches = [Stretch(line, *one) for one in (self._gaps if has_gaps else [(line.start, line.end)])]
        return self.storey.place_of(line.main.title(self.storey.line_names[line]), stretches, line.wall_top)

    @property
    def key(self) -> tuple[object, ...]:
        return (self.line.first_wall,)

    @property
    def _part(self) -> Placed:
        return self.line.main

    @cached_property
    def _gaps(self) -> list[Interval]:
        return bond_beams.gaps(self.line, self.storey.storey)

    @property
    def _declared(self) -> DeclaredBondBeams | None:
        """Where the model leaves something for it to cover."""
        return self.project.declared.bond_beams if self._gaps or not self.line.bond_beams else None

    @cached_property
    def _narrowest(self) -> tuple[Sourced, float]:
        line = self.line
        thickest = max((pier.thickness for pier in self.storey.piers_by_line.get(line, ())), default=line.thickness)
        found = [
            (Sourced(beam.width, "model"), part.thickness)
            for beam in line.bond_beams
            for part in line.pieces_on(beam.start, beam.end)
            if part is line.main or overlap((beam.start, beam.end), (part.start, part.end)) > _SHORTEST_SEAT
        ]
        if self._declared:
            found.append((Sourced(self._declared.width or thickest, "declared"), thickest))
        widths = [Sourced(beam.width, "model") for beam in line.bond_beams] or [Sourced(0.0, "model")]
        return min(found, key=lambda pair: float(pair[0].value) - pair[1], default=(min(widths), line.thickness))

    def _by_unnamed_slab(self, if_not: Sourced, if_concrete: Sourced) -> Reading:
        """For what depends on whether a slab with no recognised material is concrete."""
        if if_not == if_concrete:
            return if_not
        if declared := self.storey.declared_cover:
            return if_concrete._replace(origin="declared") if declared.material == "concrete" else if_not
        unnamed = next(slab for slab in self.line.slabs if slab.material.kind is None)
        return Unknown(unknown_member(unnamed.material), (if_not, if_concrete), "slab")

    @truth("It is part of the storey's outline.")
    def outer(self) -> Reading:
        return self.line.is_outer(self.storey.storey.outline)

    @number("m", "From the floor to the underside of the slab, or to the wall's mean top where there is none.")
    def clear_height(self) -> Reading:
        return self.line.clear_height

    @truth("A concrete slab bears on two thirds of its thickness, itself or through a bond beam.")
    def held_by_concrete(self) -> Reading:
        gaps = self.storey.building.loading.covers[self.storey.index].gaps
        declared = [gap.shape for gap in gaps if gap.declared and gap.declared.material == "concrete"]
        if not self.line.slabs and union(declared).intersection(self.line.shape).area > 2 / 3 * self.line.shape.area:
            return Sourced(True, "declared")
        without, with_unnamed = (Sourced(is_held_by_concrete(self.line, flag), "model") for flag in (False, True))
        return self._by_unnamed_slab(without, with_unnamed)

    @number("m", "The length that no bond beam covers. Not known where the building has none modelled or declared.")
    def bond_beam_gap(self) -> Reading:
        return bond_beams.gap_reading(self._gaps, self.storey.building.models_bond_beams, self.project)

    @number("", "At how many places its bond beam passes the next one at another height.")
    def bond_beam_breaks(self) -> Reading:
        return bond_beams.breaks(self.line, self.storey.storey)

    @truth("A bond beam on it is modelled or declared.")
    def bond_beam_known(self) -> Reading:
        return bool(self.line.bond_beams or self.project.declared.bond_beams)

    @number("m", "Of its shallowest bond beam, with a slab cast on it.")
    def bond_beam_depth(self) -> Reading:
        declared = [declared_size(self._declared, "bond_beams", "depth")] if self._declared else []

        def least(slabs: Sequence[Member]) -> Sourced:
            depths = (max(beam.depth, beam.members[0].depth_with(slabs, beam.bottom, beam.top)) for beam in beams)
            return min([*(Sourced(depth, "model") for depth in depths), *declared], default=Sourced(0.0, "model"))

        beams = self.line.bond_beams
        return self._by_unnamed_slab(least([]), least([one for one in self.line.slabs if one.material.kind is None]))

    @number("m", "Of the bond beam that is narrowest for its wall; of a pair of timbers, their sum.")
    def bond_beam_width(self) -> Reading:
        return self._narrowest[0]

    @number("m", "Of the wall under that bond beam.")
    def thickness_under_bond_beam(self) -> Reading:
        return self._narrowest[1]

    @word(MEMBER_MATERIALS, "Of its bond beam; of several, one that is not concrete.")
    def bond_beam_material(self) -> Reading:
        materials = [member.material for beam in self.line.bond_beams for member in beam.members]
        other = next((one for one in materials if one.kind != "concrete"), None)
        declared = self.project.declared.bond_beams
        if declared and (other.kind is None if other else self._gaps or not materials):
            return Sourced(declared.material if declared.material in MEMBER_MATERIALS else "other", "declared")
        return member_material(other) if other else "concrete" if materials else "other"

    @number("m", "From the floor to the underside of the bond beam or slab.")
    def free_height(self) -> Reading:
        return self.line.free_height

    @number("m", "The longest distance between its tie-columns, or from one to the line's end.")
    def tie_column_spacing(self) -> Reading:
        line, declared = self.line, self.project.declared.tie_columns
        if not declared and not self.storey.building.models_tie_columns:
            return Unknown(NO_TIE_COLUMNS, once=True)
        half = line.thickness / 2
        return longest_untied([Stretch(line, line.start + half, line.end - half)], self.storey)


def longest_untied(stretches: Sequence[Stretch], storey: StoreyFacts) -> Reading:
    stops, declared_stops, reached = [0.0], [], 0.0
    for line, start, end in stretches:
        centres = [(column.start + column.end) / 2 for column in line.tie_columns]
        stops += [reached + centre - start for centre in centres if start < centre < end]
        declared_stops += [
            reached + position - start
            for position in (*(one.position for one in line.crossings), *(jamb for gap in line.gaps for jamb in gap))
            if start < position < end and is_declared_at(line, position, storey.project)
        ]
        reached += end - start

    def longest(positions: list[float]) -> float:
        return max(after - before for before, after in pairwise(sorted([*positions, reached])))

    declared = storey.project.declared.tie_columns
    modelled = longest(stops)
    with_declared = min(longest(stops + declared_stops), (declared and declared.spacing) or modelled)
    return Sourced(with_declared, "declared") if with_declared < modelled else modelled


class WallFacts(Subject, Built):
    """The parts of a wall line that have one thickness and one material."""

    kind, part_of = "wall", LineFacts

    def __init__(self, line: LineFacts, piers: list[Pier]) -> None:
        super().__init__(line)
        self._line, self.piers, self.building = line, piers, line.storey.building

    @classmethod
    def within(cls, parent: LineFacts) -> Iterable[Self]:
        groups: dict[object, list[Pier]] = {}
        for pier in parent.storey.piers_by_line.get(parent.line, ()):
            groups.setdefault(build_of(pier.part), []).append(pier)
        return [cls(parent, piers) for piers in groups.values()]

    @cached_property
    def place(self) -> Place:
        line, stretches = self._line.line, [pier.stretches[0] for pier in self.piers]
        if len(self._line.parts(WallFacts)) == 1:
            stretches = [Stretch(line, line.start, line.end)]
        return self._line.storey.place_of(self._part.title(self._line.storey.line_names[line]), stretches)

    @property
    def key(self) -> tuple[object, ...]:
        return (min(self.place.elements),)

    @property
    def _part(self) -> Placed:
        return self.piers[0].part

    def _given(self, key: str) -> Reading:
        if (name := self._material.type) is None:
            return Unknown(unknown_material(self._material))
        value = getattr(self._line.project.materials.types.get(name) or MaterialData(), key)
        return Unknown(no_strength(name), once=True) if value is None else Sourced(value, "project")

    @truth("The project file gives the strength of its units.")
    def unit_strength_given(self) -> Reading:
        return isinstance(self._given("fb"), Sourced)

    @number("MPa", "f_b, of its units.")
    def unit_strength(self) -> Reading:
        return self._given("fb")

    @truth("The project file gives the strength of its mortar.")
    def mortar_strength_given(self) -> Reading:
        return isinstance(self._given("fm"), Sourced)

    @number("MPa", "f_m, of its mortar.")
    def mortar_strength(self) -> Reading:
        return self._given("fm")

    @number("", "The void ratio of its units; 0 where the project file gives none.")
    def voids(self) -> Reading:
        return given if isinstance(given := self._given("voids"), Sourced) else Sourced(0.0, "default")

    @number("m", "The length of its piers with no bearing wall under them. Beside a basement, the ground bears.")
    def length_off_wall_below(self) -> Reading:
        storey, line = self._line.storey, self._line.line
        if storey.index == 0:
            return 0.0
        below = self.building.building.storeys[storey.index - 1]
        if cause := self.building.loading.missing_wall(below):
            return Unknown(cause)
        offset = self._part.offset
        ends = [[line.axis.point(tip, offset) for tip in pier.stretches[0][1:]] for pier in self.piers]
        walls = [other.strip(*part[1:3]) for other in below.line_index.near(line.shape) for part in other.placed]
        walls += [other.shape for other in below.line_index.near(line.shape)]
        loose = shapely.MultiLineString(ends).difference(union(grow(wall, 0.02) for wall in walls))
        if below.is_basement:
            loose = loose.intersection(below.outline)
        return sum(part.length + 0.02 for part in shapely.get_parts(loose) if part.length > _OVERRUN)


def jambs_tied(openings: Sequence[Opening], storey: StoreyFacts) -> Reading:
    if all(opening.jambs_tied for opening in openings):
        return bool(openings)
    declared = storey.project.declared.tie_columns
    return Sourced(True, "declared") if declared and "jambs" in declared.at else False
