"""A subject is what a rule is applied to. Its facts are its marked methods, and those of what it is part of."""

from collections.abc import Callable, Iterable
from typing import Any, ClassVar, Self, TypeVar

from ifc_checker.base.values import Reading, Scalar, UndeterminedError, Unknown
from ifc_checker.engine.vocabulary import Term
from ifc_checker.plan.result import Line, Place

Method = TypeVar("Method", bound=Callable[[Any], Reading])
Child = TypeVar("Child", bound="Subject")


def _marking(term: Term) -> Callable[[Method], Method]:
    def mark(method: Method) -> Method:
        method.term = term  # type: ignore[attr-defined]
        return method

    return mark


def number(unit: str, meaning: str, values: tuple[Scalar, ...] = ()) -> Callable[[Method], Method]:
    """Mark a method as a fact that is a number. `values` lists all that it can take, where they are few."""
    return _marking(Term(type="number", unit=unit, meaning=meaning, values=values))


def truth(meaning: str) -> Callable[[Method], Method]:
    """Mark a method as a fact that is true or false."""
    return _marking(Term(type="truth", meaning=meaning))


def word(values: Iterable[str], meaning: str) -> Callable[[Method], Method]:
    """Mark a method as a fact that is one of some words."""
    return _marking(Term(type="word", meaning=meaning, values=tuple(values)))


def from_stress_check(method: Method) -> Method:
    """Mark a fact that the stress check yields. Where a rule reads such a fact, the report shows the calculation."""
    method.is_from_stress_check = True  # type: ignore[attr-defined]
    return method


class Subject:
    """What a rule is applied to. The docstring of each kind is one line, which the fact reference prints."""

    kind: ClassVar[str]
    """The name that a rule gives as its `subject`."""
    own_terms: ClassVar[dict[str, Term]]
    """Its facts by name, without those of what it is part of."""
    part_of: "ClassVar[type[Subject] | None]" = None

    def __init_subclass__(cls) -> None:
        members = (item for base in reversed(cls.__mro__) for item in vars(base).items())
        cls.own_terms = {name: member.term for name, member in members if hasattr(member, "term")}

    def __init__(self, parent: "Subject | None") -> None:
        self._parent = parent
        self._readings: dict[str, Reading] = {}
        self._children: dict[type[Subject], list[Any]] = {}

    @classmethod
    def within(cls, parent: Any) -> Iterable[Self]:
        """Make the subjects of this kind in a parent, which is of the kind `part_of`."""
        raise NotImplementedError

    @property
    def place(self) -> Place:
        raise NotImplementedError

    @property
    def key(self) -> tuple[object, ...]:
        """What tells it from others of its kind in a storey, and outlasts a re-export or a small change."""
        return ()

    def parts(self, kind: type[Child]) -> list[Child]:
        """All subjects of a kind in this one, at any depth."""
        if isinstance(self, kind):
            return [self]
        if kind not in self._children:
            parents = self.parts(kind.part_of) if kind.part_of else []
            if parents == [self]:
                self._children[kind] = list(kind.within(self))
            else:
                self._children[kind] = [child for parent in parents for child in parent.parts(kind)]
        return self._children[kind]

    def read(self, name: str) -> Reading:
        """The value of a fact. An UndeterminedError in its method becomes an Unknown that is reported once."""
        if name not in self.own_terms and self._parent:
            return self._parent.read(name)
        if name not in self._readings:
            try:
                self._readings[name] = getattr(self, name)()
            except UndeterminedError as error:
                self._readings[name] = Unknown(error.cause, once=True)
        return self._readings[name]


def terms(kind: type[Subject]) -> dict[str, Term]:
    """All facts that a rule may use on a kind of subject: its own, and those of what it is part of."""
    return (terms(kind.part_of) if kind.part_of else {}) | kind.own_terms


def walls_of(lines: Iterable[Line]) -> tuple[str, ...]:
    """The GlobalIds of the walls that lines are built of, for the place of a subject."""
    return tuple(dict.fromkeys(wall for line in lines for wall in line.walls))
