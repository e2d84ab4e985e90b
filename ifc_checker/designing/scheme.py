"""The choices of a search. Each can be taken back by itself."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from ifc_checker.designing.changes import Slot, WallChange
from ifc_checker.model.project import Project, System
from ifc_checker.plan.result import LineEnd


@dataclass(frozen=True)
class TiedEnd:
    """A pier's end gets a tie-column for the sake of the stress check."""

    at: Slot


@dataclass(frozen=True)
class TiedSpan:
    """A span gets tie-columns along it. It is longer than it was drawn, since a cross wall's pier does not count."""

    stretches: tuple[Slot, ...]


@dataclass(frozen=True)
class Nudge:
    """A jamb moves along its wall, if there is room."""

    opening: Slot
    jamb: LineEnd
    by: float
    is_forwards: bool
    """Whether it ends up at least so far on from where it was drawn, or else at most."""
    may_narrow: bool


@dataclass(frozen=True)
class Margin:
    """The piers of a line are made so much longer than their limits, since another reading measures them shorter."""

    line: Slot
    extra: float


@dataclass(frozen=True)
class Closing:
    opening: Slot


@dataclass(frozen=True)
class Kept:
    """An opening stays as it is, since a waiver covers it."""

    opening: Slot


@dataclass(frozen=True)
class Stronger:
    """A strength in the project file is raised."""

    key: str
    value: float


Choice = TiedEnd | TiedSpan | Nudge | Margin | Closing | Kept | Stronger | WallChange
Kind = TypeVar("Kind", bound=Choice)


class Scheme(NamedTuple):
    system: System
    choices: tuple[Choice, ...] = ()

    def of(self, kind: type[Kind]) -> tuple[Kind, ...]:
        return tuple(choice for choice in self.choices if isinstance(choice, kind))

    @property
    def walls(self) -> tuple[WallChange, ...]:
        return tuple(choice for choice in self.choices if isinstance(choice, WallChange))

    @property
    def strengths(self) -> dict[str, float]:
        return {one.key: one.value for one in sorted(self.of(Stronger), key=lambda one: one.value)}

    def plus(self, choices: Iterable[Choice]) -> "Scheme":
        return self._replace(choices=tuple(dict.fromkeys((*self.choices, *choices))))

    def without(self, *choices: Choice) -> "Scheme":
        return self._replace(choices=tuple(own for own in self.choices if own not in choices))

    def applied_to(self, project: Project) -> Project:
        system = {"building.system": self.system} if self.system != project.building.system else {}
        for key, value in (system | self.strengths).items():
            project = project.with_value(key, value)
        return project
