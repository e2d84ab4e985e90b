"""Values that carry their history, and values that are not known."""

from typing import Literal, NamedTuple

from ifc_checker.base.text import Text

Scalar = float | bool | str
Origin = Literal["model", "project", "declared", "default", "code", "calculated"]


class Unknown(NamedTuple):
    """A value that the input does not give."""

    cause: Text
    """What is missing, and how to supply it."""
    options: "tuple[Scalar | Sourced, ...]" = ()
    """The values it can take, where they are few. The engine tries them all."""
    choice: str = ""
    """Unknowns with the same choice vary together: their options are listed in the same order."""
    once: bool = False
    """The cause concerns the whole building, so one result stands for all."""


class Input(NamedTuple):
    symbol: str
    value: Scalar
    unit: str
    origin: Origin


class Step(NamedTuple):
    """One line of a calculation."""

    symbol: str
    formula: str
    clause: str
    inputs: tuple[Input, ...]
    value: Scalar
    unit: str


class Sourced(NamedTuple):
    """A value with where it came from, and the steps that led to it."""

    value: Scalar
    origin: Origin
    steps: tuple[Step, ...] = ()


Reading = Scalar | Sourced | Unknown


class Assumption(NamedTuple):
    key: str
    value: Scalar
    message: Text


class UndeterminedError(Exception):
    """A calculation cannot go on without what the cause names."""

    def __init__(self, cause: Text) -> None:
        super().__init__(cause.en)
        self.cause = cause
