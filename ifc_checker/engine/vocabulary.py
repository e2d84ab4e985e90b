"""What the engine is told about the facts that rules may use."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from ifc_checker.base.values import Scalar

ValueType = Literal["number", "truth", "word", "table", "any"]


class Term(NamedTuple):
    type: ValueType
    unit: str = ""
    meaning: str = ""
    values: tuple[Scalar, ...] = ()
    """All that it can be, where those are few."""


Vocabulary = Mapping[str, Mapping[str, Term]]
"""For each kind of subject, its facts by name."""
