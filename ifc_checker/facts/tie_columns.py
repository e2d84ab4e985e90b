"""Facts about tie-columns, and the places that may need one."""

import math
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Self

from ifc_checker.analysis.piers import kind_of_end
from ifc_checker.base.text import Text
from ifc_checker.base.values import Reading, Sourced, Unknown
from ifc_checker.facts.storey import StoreyFacts, declared_size
from ifc_checker.facts.subject import Subject, number, truth, word
from ifc_checker.model.project import Project
from ifc_checker.plan.result import InWall, Line, Opening, Place, Stretch

NO_TIE_COLUMNS = Text(
    "No tie-column is modelled. Model them as concrete columns in the walls, or describe them under "
    "declared.tie_columns.",
    "Hiç düşey hatıl modellenmemiş. Duvar içinde betonarme kolon olarak modelleyin veya declared.tie_columns altında "
    "tanımlayın.",
)
_NAMES = {
    "free-end": Text("free end of {wall}", "{wall}, serbest uç"),
    "junction": Text("junction in {wall}", "{wall}, kesişim"),
    "jamb": Text("jamb of {opening}, {wall}", "{wall}, {opening} kenarı"),
}
_FAR = 100.0


def is_declared_at(line: Line, position: float, project: Project) -> bool:
    declared = project.declared.tie_columns
    return declared is not None and kind_of_end(line, position) in declared.at


class TiePlaceFacts(Subject):
    """A free end, a junction or a jamb: where a code may ask for a tie-column."""

    kind, part_of = "tie_place", StoreyFacts

    def __init__(self, storey: StoreyFacts, kind: str, line: Line, position: float, opening: Opening | None) -> None:
        super().__init__(storey)
        self._storey, self._kind, self._line, self._position, self._opening = storey, kind, line, position, opening

    @classmethod
    def within(cls, parent: StoreyFacts) -> Iterator[Self]:
        seen = set()
        for line in (line for line in parent.storey.lines if line.material.kind != "concrete"):
            yield from (cls(parent, "free-end", line, position, None) for position in parent.storey.free_ends(line))
            for crossing in (one for one in line.crossings if one.node not in seen):
                seen.add(crossing.node)
                yield cls(parent, "junction", line, crossing.position, None)
            yield from (cls(parent, "jamb", line, jamb, one) for one in line.openings for jamb in one.stretch)

    @cached_property
    def place(self) -> Place:
        line, opening = self._line, self._opening.title() if self._opening else ""
        name = _NAMES[self._kind](wall=line.main.title(self._storey.line_names[line]), opening=opening)
        around = Stretch(line, max(self._position - 0.15, line.start), min(self._position + 0.15, line.end))
        return self._storey.place_of(name, [around])

    @property
    def key(self) -> tuple[object, ...]:
        return self.place.elements[0], self._kind

    @word(_NAMES, "What kind of place it is.")
    def tie_place(self) -> Reading:
        return self._kind

    @number("m²", "Of the opening whose jamb it is; else 0.")
    def opening_area(self) -> Reading:
        one = self._opening
        return round(one.width, 3) * round(one.head - one.sill, 3) if one else 0.0

    @truth("A tie-column stands there. Not known where the building has none modelled or declared.")
    def tied(self) -> Reading:
        if self._line.is_tied_at(self._position):
            return True
        if is_declared_at(self._line, self._position, self._storey.project):
            return Sourced(True, "declared")
        is_known = self._storey.building.models_tie_columns or self._storey.project.declared.tie_columns
        return False if is_known else Unknown(NO_TIE_COLUMNS, once=True)

    @number("m", "To the nearest modelled tie-column in a wall that passes there; 100 if there is none.")
    def tie_column_distance(self) -> Reading:
        here = self._line.axis.point(self._position)
        lines = self._storey.storey.line_index.near(self._line.strip(self._position - 0.01, self._position + 0.01))
        centres = (line.axis.point((one.start + one.end) / 2) for line in lines for one in line.tie_columns)
        return min((math.dist(here, centre) for centre in centres), default=_FAR)


class TieColumnFacts(Subject):
    """A modelled tie-column; or, once in each storey, the declared ones."""

    kind, part_of = "tie_column", StoreyFacts

    def __init__(self, storey: StoreyFacts, line: Line, column: InWall | None) -> None:
        super().__init__(storey)
        self._storey, self._line, self._column = storey, line, column

    @classmethod
    def within(cls, parent: StoreyFacts) -> Iterable[Self]:
        lines = parent.storey.lines
        modelled = {one.member: cls(parent, line, one) for line in reversed(lines) for one in line.tie_columns}
        declared = [cls(parent, lines[0], None)] if parent.project.declared.tie_columns and lines else []
        return [*modelled.values(), *declared]

    @cached_property
    def place(self) -> Place:
        if self._column is None:
            return self._storey.place._replace(name=Text("declared tie-columns", "beyan edilen düşey hatıllar"))
        wall = self._line.main.title(self._storey.line_names[self._line])
        name = Text("tie-column in {wall}", "{wall}, düşey hatıl")(wall=wall)
        return self._storey.place_of(name, [Stretch(self._line, self._column.start, self._column.end)])

    @property
    def key(self) -> tuple[object, ...]:
        return (self._column.member.element.global_id,) if self._column else ()

    @number("m", "Along the wall.")
    def depth(self) -> Reading:
        if self._column:
            return self._column.end - self._column.start
        return declared_size(self._storey.project.declared.tie_columns, "tie_columns", "depth")

    @number("m", "Across the wall. Declared ones are as wide as their wall.")
    def width(self) -> Reading:
        return self._column.left - self._column.right if self._column else Sourced(self._line.thickness, "declared")

    @number("m", "Of the wall that it stands in.")
    def thickness(self) -> Reading:
        return self._line.pieces_on(*self._column[1:3])[0].thickness if self._column else self._line.thickness
