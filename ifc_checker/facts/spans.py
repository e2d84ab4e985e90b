"""Facts about spans."""

from collections.abc import Iterable
from functools import cached_property
from typing import Self

from ifc_checker.analysis import out_of_plane
from ifc_checker.base.values import Reading, Sourced
from ifc_checker.facts.storey import StoreyFacts
from ifc_checker.facts.subject import Subject, number, truth
from ifc_checker.facts.tie_columns import is_declared_at
from ifc_checker.facts.walls import Built, jambs_tied, longest_untied
from ifc_checker.geometry.intervals import merge, overlap
from ifc_checker.plan.result import Opening, Place, Placed, Span, Stretch


class SpanFacts(Subject, Built):
    """A wall from junction to junction, axis to axis, or to a free end."""

    kind, part_of = "span", StoreyFacts

    def __init__(self, storey: StoreyFacts, span: Span) -> None:
        super().__init__(storey)
        self.storey, self.span = storey, span

    @classmethod
    def within(cls, parent: StoreyFacts) -> Iterable[Self]:
        return [cls(parent, span) for span in parent.storey.spans]

    @cached_property
    def place(self) -> Place:
        name = self._part.title(self.storey.line_names[self._main.line])
        return self.storey.place_of(name, self.span.stretches)

    @property
    def key(self) -> tuple[object, ...]:
        line, start, _ = self.span.stretches[0]
        begins_at = next((one.cross_wall for one in line.crossings if abs(one.position - start) < 1e-3), "")
        return line.first_wall, begins_at

    @cached_property
    def _main(self) -> Stretch:
        return max(self.span.stretches, key=lambda stretch: stretch.length)

    @cached_property
    def _part(self) -> Placed:
        line, start, end = self._main
        return line.pieces_on(start, end)[0]

    @cached_property
    def openings(self) -> list[tuple[Stretch, Opening]]:
        return [
            (stretch, opening)
            for stretch in self.span.stretches
            for opening in stretch.line.openings
            if overlap(opening.stretch, stretch[1:]) > 1e-3
        ]

    @number("m", "The unsupported length.")
    def length(self) -> Reading:
        return self.storey.missing_wall() or self.span.length

    @truth("One of its ends meets no cross wall.")
    def free_end(self) -> Reading:
        return self.storey.missing_wall() or self.span.has_free_end

    @number("", "How many openings it has.")
    def opening_count(self) -> Reading:
        return len(self.openings)

    @number("", "How many doors it has.")
    def doors(self) -> Reading:
        return self.storey.missing_wall() or sum(opening.kind == "door" for _, opening in self.openings)

    @number("", "The widths of its openings, as their union in plan, over its length.")
    def opening_ratio(self) -> Reading:
        widths = (
            max(overlap(gap, stretch[1:]), 0.0)
            for stretch in self.span.stretches
            for gap in merge((one.stretch for one in stretch.line.openings), 0.0)
        )
        return self.storey.missing_wall() or round(sum(widths), 3) / max(round(self.span.length, 3), 0.001)

    @truth("All its openings have a tie-column at both jambs.")
    def jambs_tied(self) -> Reading:
        return jambs_tied([opening for _, opening in self.openings], self.storey)

    @number("m", "The longest distance between its ends and its tie-columns.")
    def tie_column_spacing(self) -> Reading:
        return longest_untied(self.span.stretches, self.storey)

    @truth("Each of its ends that is a building corner or free has a tie-column.")
    def ends_tied(self) -> Reading:
        first, last = self.span.stretches[0], self.span.stretches[-1]
        loose = [
            (line, position)
            for line, position in ((first.line, first.start), (last.line, last.end))
            if all(one.is_corner for one in line.crossings if abs(one.position - position) < 1e-3)
            and not line.is_tied_at(position)
        ]
        if loose and all(is_declared_at(*end, self.storey.project) for end in loose):
            return Sourced(True, "declared")
        return not loose

    @number("kN/m²", "The weight of its wall, with finishes.")
    def wall_weight(self) -> Reading:
        return self._part.piece.weight + self._part.piece.finish_weight

    @number("", "The acceleration across the wall over the ground's, after Kanıt.")
    def wall_amplification(self) -> Reading:
        return out_of_plane.amplification_in(self.storey.building.levels, self.storey.index).sourced

    @number("g", "The acceleration across the wall at which a vertical strip of it starts to rock.")
    def out_of_plane_resistance(self) -> Reading:
        line, loads = self._main.line, self.storey.building.loading.takedown.storeys[self.storey.index]
        is_held = loads.is_rigid or bool(line.bond_beams or self.storey.project.declared.bond_beams)
        return out_of_plane.resistance_of(self._main, loads, is_held).sourced
