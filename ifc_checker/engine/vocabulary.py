"""What the engine is told about the facts that rules may use."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from ifc_checker.base.values import Scalar

ValueType = Literal["number", "truth", "word", "table", "any"]


class Term(NamedTuple):
    """What is known about a fact or an expression before it has a value."""

    type: ValueType
    unit: str = ""
    meaning: str = ""
    values: tuple[Scalar, ...] = ()
    """Every value that it can take, where they are few. Otherwise it is empty."""


Vocabulary = Mapping[str, Mapping[str, Term]]
"""Maps each kind of subject to its facts, by name."""
