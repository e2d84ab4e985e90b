"""Facts about openings, their lintels, and the solid wall beside them."""

from collections.abc import Iterable
from functools import cached_property
from typing import Self

from ifc_checker.base.text import Text
from ifc_checker.base.values import Reading, Sourced, Unknown
from ifc_checker.facts import clearances
from ifc_checker.facts.clearances import Clearance
from ifc_checker.facts.materials import MEMBER_MATERIALS, member_material
from ifc_checker.facts.storey import declared_size
from ifc_checker.facts.subject import Subject, number, truth, word
from ifc_checker.facts.walls import Built, LineFacts, jambs_tied
from ifc_checker.plan.result import Line, Opening, Place, Placed, Stretch

_NO_LINTELS = Text(
    "No lintel is modelled. Model them as beams over the openings, or describe them under declared.lintels.",
    "Hiç lento modellenmemiş. Boşlukların üstünde kiriş olarak modelleyin veya declared.lintels altında tanımlayın.",
)


class _InLine(Subject, Built):
    part_of = LineFacts

    def __init__(self, line: LineFacts, stretch: Stretch) -> None:
        super().__init__(line)
        self.line, self.stretch = line, stretch

    @cached_property
    def _part(self) -> Placed:
        line, start, end = self.stretch
        return line.pieces_on(start, end)[0]

    @property
    def _wall(self) -> Text:
        return self._part.title(self.line.storey.line_names[self.stretch.line])


class OpeningFacts(_InLine):
    """A hole or notch through a bearing wall's core."""

    kind = "opening"

    def __init__(self, line: LineFacts, opening: Opening) -> None:
        super().__init__(line, Stretch(line.line, opening.start, opening.end))
        self.opening = opening

    @classmethod
    def within(cls, parent: LineFacts) -> Iterable[Self]:
        return [cls(parent, opening) for opening in parent.line.openings]

    @cached_property
    def place(self) -> Place:
        name = Text("{opening} in {wall}", "{wall}, {opening}")(opening=self.opening.title(), wall=self._wall)
        return self.line.storey.place_of(name, [self.stretch], (self.opening.sill + self.opening.head) / 2)

    @property
    def key(self) -> tuple[object, ...]:
        return *self.line.key, self.stretch.line.openings.index(self.opening)

    def _of_lintel(self, what: str) -> Reading:
        if self.opening.lintel:
            return float(getattr(self.opening.lintel, what))
        declared = self.line.project.declared.lintels
        return declared_size(declared, "lintels", what) if declared else 0.0

    @word(("door", "window"), "What the opening is.")
    def opening_type(self) -> Reading:
        return self.opening.kind

    @number("m", "In plan.")
    def width(self) -> Reading:
        return self.opening.width

    @number("m", "From sill to head.")
    def height(self) -> Reading:
        return self.opening.head - self.opening.sill

    @truth("It has a tie-column at both jambs.")
    def jambs_tied(self) -> Reading:
        return jambs_tied([self.opening], self.line.storey)

    @truth("A lintel or bond beam covers it. Not known where the building has no lintel modelled or declared.")
    def has_lintel(self) -> Reading:
        if self.opening.lintel:
            return True
        if self.line.project.declared.lintels:
            return Sourced(True, "declared")
        return False if self.line.storey.building.models_lintels else Unknown(_NO_LINTELS, once=True)

    @truth("Its lintel is modelled or declared.")
    def lintel_known(self) -> Reading:
        return bool(self.opening.lintel or self.line.project.declared.lintels)

    @truth("The bond beam serves as its lintel.")
    def lintel_is_bond_beam(self) -> Reading:
        return self.opening.lintel is not None and self.opening.lintel.is_bond_beam

    @number("m", "The shorter of the lintel's two lengths past the jambs.")
    def lintel_bearing(self) -> Reading:
        return self._of_lintel("bearing")

    @number("m", "Of the lintel.")
    def lintel_depth(self) -> Reading:
        return self._of_lintel("depth")

    @number("m", "Of the lintel; of a pair, their sum. A declared one is as wide as its wall.")
    def lintel_width(self) -> Reading:
        if not self.opening.lintel and self.line.project.declared.lintels:
            return Sourced(self._part.thickness, "declared")
        return self._of_lintel("width")

    @word(MEMBER_MATERIALS, "Of the lintel.")
    def lintel_material(self) -> Reading:
        lintel, declared = self.opening.lintel, self.line.project.declared.lintels
        if declared and (lintel is None or lintel.member.material.kind is None):
            return Sourced(declared.material if declared.material in MEMBER_MATERIALS else "other", "declared")
        return member_material(lintel.member.material) if lintel else "other"


class ClearanceFacts(_InLine):
    _name: Text

    def __init__(self, line: LineFacts, clearance: Clearance) -> None:
        super().__init__(line, clearance.stretch)
        self.clearance = clearance

    @staticmethod
    def on(line: Line) -> Iterable[Clearance]:
        raise NotImplementedError

    @classmethod
    def within(cls, parent: LineFacts) -> Iterable[Self]:
        return [cls(parent, clearance) for clearance in cls.on(parent.line)]

    @cached_property
    def place(self) -> Place:
        clearance = self.clearance
        beside = [side[0].title() for side in (clearance.before, clearance.after) if side]
        return self.line.storey.place_of(self._name(wall=self._wall, first=beside[0], last=beside[-1]), [self.stretch])

    @property
    def key(self) -> tuple[object, ...]:
        line, crossing = self.stretch.line, self.clearance.crossing
        if crossing:
            return line.first_wall, crossing.cross_wall, bool(self.clearance.after)
        return line.first_wall, sum(end <= self.stretch.start + 1e-6 for _, end in line.gaps)

    @number("m", "In plan.")
    def length(self) -> Reading:
        return self.stretch.length

    @truth("The openings beside it have a tie-column at both jambs.")
    def jambs_tied(self) -> Reading:
        return jambs_tied([*self.clearance.before, *self.clearance.after], self.line.storey)


class CornerPierFacts(ClearanceFacts):
    """From a building corner's outer face to the nearest opening, on each of its two lines."""

    kind, on = "corner_pier", staticmethod(clearances.corner_piers)
    _name = Text("{wall}, from the corner to {first}", "{wall}, köşe ile {first} arası")


class PierBetweenOpeningsFacts(ClearanceFacts):
    """The clear distance in plan between neighbouring openings of a line."""

    kind, on = "pier_between_openings", staticmethod(clearances.piers_between_openings)
    _name = Text("{wall}, between {first} and {last}", "{wall}, {first} ile {last} arası")


class JunctionPierFacts(ClearanceFacts):
    """From a cross wall's face to the nearest opening in the span, at each span end that is no building corner."""

    kind, on = "junction_pier", staticmethod(clearances.junction_piers)
    _name = Text("{wall}, from the cross wall to {first}", "{wall}, dik duvar ile {first} arası")
