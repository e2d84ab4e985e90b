"""Values that carry their history, and values that are not known."""

from typing import Literal, NamedTuple

from ifc_checker.base.text import Text

Scalar = float | bool | str
Origin = Literal["model", "project", "declared", "default", "code", "calculated"]
"""Where a value comes from: the IFC file, the project file, the project file's word for what is not modelled, a default
of the program, a figure of the code, or a calculation."""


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
    """A value as it is put into one line of a calculation."""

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
"""What a fact gives. A bare scalar is measured on the model."""


class Assumption(NamedTuple):
    """Something that was inferred or taken by default, which the report lists."""

    key: str
    """What it concerns. Where the project file can settle it, this is the key to set."""
    value: Scalar
    message: Text


class UndeterminedError(Exception):
    """A calculation cannot go on without what the cause names."""

    def __init__(self, cause: Text) -> None:
        super().__init__(cause.en)
        self.cause = cause
