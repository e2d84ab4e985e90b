"""Facts about spans."""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple, Self

from ifc_checker.analysis import out_of_plane
from ifc_checker.base.values import Reading, Sourced
from ifc_checker.facts.materials import MortarFacts
from ifc_checker.facts.storey import InStorey, StoreyFacts
from ifc_checker.facts.subject import number, truth
from ifc_checker.facts.tie_columns import is_declared_at, jambs_tied, longest_untied
from ifc_checker.geometry.intervals import overlap
from ifc_checker.geometry.tolerances import MILLIMETRE
from ifc_checker.plan.result import Crossing, Line, Opening, Place, Placed, Span, Stretch


class OpeningInLine(NamedTuple):
    line: Line
    opening: Opening


def _crossings_at(line: Line, position: float) -> list[Crossing]:
    return [crossing for crossing in line.crossings if abs(crossing.position - position) < MILLIMETRE]


class SpanFacts(InStorey, MortarFacts):
    """A span is the bearing wall from the axis of one junction to that of the next, or to a free end."""

    kind = "span"

    def __init__(self, storey_facts: StoreyFacts, span: Span) -> None:
        super().__init__(storey_facts)
        self.span = span

    @classmethod
    def within(cls, parent: StoreyFacts) -> Iterable[Self]:
        return [cls(parent, span) for span in parent.spans]

    @cached_property
    def place(self) -> Place:
        name = self._main_piece.title(self.storey_facts.line_names[self._longest.line])
        return self.storey_facts.place_of(name, self.span.stretches)

    @property
    def key(self) -> tuple[object, ...]:
        first = self.span.stretches[0]
        begins_at = next((crossing.cross_wall for crossing in _crossings_at(first.line, first.start)), "")
        return first.line.first_wall, begins_at

    @cached_property
    def _longest(self) -> Stretch:
        return max(self.span.stretches, key=lambda stretch: stretch.length)

    @cached_property
    def _main_piece(self) -> Placed:
        return self._longest.line.pieces_on(*self._longest.interval)[0]

    @cached_property
    def openings(self) -> list[OpeningInLine]:
        return [
            OpeningInLine(line=stretch.line, opening=opening)
            for stretch in self.span.stretches
            for opening in stretch.line.openings
            if overlap(opening.stretch, stretch.interval) > MILLIMETRE
        ]

    @number(
        "m",
        "The unsupported length of the span, along the wall from axis to axis or to its free end. It is not known "
        "where a wall of the storey is lost or unreadable.",
    )
    def length(self) -> Reading:
        return self.storey_facts.missing_wall() or self.span.length

    @truth(
        "True if one of the span's ends meets no cross wall. It is not known where a wall of the storey is lost or "
        "unreadable."
    )
    def free_end(self) -> Reading:
        return self.storey_facts.missing_wall() or self.span.has_free_end

    @truth("True if the span has one free end, and a counted cross wall at its other.")
    def stands_out(self) -> Reading:
        first, last = self.span.stretches[0], self.span.stretches[-1]
        meets_a_wall = _crossings_at(first.line, first.start) or _crossings_at(last.line, last.end)
        return self.span.has_free_end and bool(meets_a_wall)

    @number("m", "The `clear_height` of the line where the span's longest stretch stands.")
    def clear_height(self) -> Reading:
        return self._longest.line.tier_on(*self._longest.interval).clear_height

    @number("m", "The height from sill to head of the span's tallest opening, or 0 with none.")
    def opening_height(self) -> Reading:
        return max((hole.opening.head - hole.opening.sill for hole in self.openings), default=0.0)

    @number("", "The number of openings that lie in the span, wholly or in part.")
    def opening_count(self) -> Reading:
        return len(self.openings)

    @number(
        "",
        "The number of the span's openings that are doors. It is not known where a wall of the storey is lost or "
        "unreadable.",
    )
    def doors(self) -> Reading:
        return self.storey_facts.missing_wall() or sum(hole.opening.kind == "door" for hole in self.openings)

    @number(
        "",
        "The share of the span's length that openings take in plan. Openings above one another count once. It is not "
        "known where a wall of the storey is lost or unreadable.",
    )
    def opening_ratio(self) -> Reading:
        widths = (
            max(overlap(gap, stretch.interval), 0.0) for stretch in self.span.stretches for gap in stretch.line.gaps
        )
        return self.storey_facts.missing_wall() or round(sum(widths), 3) / max(round(self.span.length, 3), MILLIMETRE)

    @truth("True if the span has openings, and each has a tie-column, modelled or declared, at both jambs.")
    def jambs_tied(self) -> Reading:
        return jambs_tied([hole.opening for hole in self.openings], self.project)

    @number(
        "m",
        "The longest distance along the span between its ends and the centres of its tie-columns, modelled or "
        "declared. With none, it is the span's length.",
    )
    def tie_column_spacing(self) -> Reading:
        return longest_untied(self.span.stretches, self.project)

    @truth(
        "True if a tie-column, modelled or declared, stands at each end of the span that is a building corner or "
        "free. It is also true where neither end is."
    )
    def ends_tied(self) -> Reading:
        first, last = self.span.stretches[0], self.span.stretches[-1]
        loose = [
            (line, position)
            for line, position in ((first.line, first.start), (last.line, last.end))
            if all(crossing.is_corner for crossing in _crossings_at(line, position)) and not line.is_tied_at(position)
        ]
        if loose and all(is_declared_at(line, position, self.project) for line, position in loose):
            return Sourced(True, "declared")
        return not loose

    @number("kN/m²", "The weight of each square metre of the face of the span's main piece, finishes included.")
    def wall_weight(self) -> Reading:
        return self._main_piece.piece.weight + self._main_piece.piece.finish_weight

    @number(
        "",
        "The acceleration across the wall at this storey over that of the ground, after Kanıt. A basement with "
        "concrete walls on three sides moves with the ground. It is not known where the building's weight is not.",
    )
    def wall_amplification(self) -> Reading:
        levels, base = self.building_facts.levels, self.building_facts.rigid_basements
        return out_of_plane.amplification_in(levels, self.storey_facts.index, base).sourced

    @truth("True if a rigid floor or a bond beam, modelled or declared, holds the top of the span.")
    def top_held(self) -> Reading:
        return self.storey_facts.cover.is_rigid or bool(
            self._longest.line.bond_beams or self.project.declared.bond_beams
        )

    @number(
        "g",
        "The acceleration across the wall at which a vertical strip of it starts to rock, without help from cross "
        "walls. Its top is held as `top_held` says. It is not known where the building's weight is not.",
    )
    def out_of_plane_resistance(self) -> Reading:
        loads = self.building_facts.loading.takedown.storeys[self.storey_facts.index]
        return out_of_plane.resistance_of(self._longest, loads, bool(self.top_held())).sourced
