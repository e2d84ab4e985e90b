"""A question that the input leaves open, and the checks that it takes."""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import NamedTuple

from ifc_checker.base.text import Text, in_turn
from ifc_checker.model.elements import Model
from ifc_checker.model.project import Project


class Inputs(NamedTuple):
    model: Model
    project: Project


class Doubt(NamedTuple):
    cause: Text
    """The question, with the key that settles it."""
    other_reading: Callable[[Inputs], Inputs]
    is_unusual_value: bool = False
    """Whether it is a value that may be mistyped. No result that depends on such a one passes."""
    first_reading: Text = Text("", "")
    """How the question is answered at first, as a clause."""


def with_all_together(doubts: Sequence[Doubt]) -> list[Doubt]:
    """The doubts, and one more that reads all of them the other way: a house may bear each alone, but not all."""
    if len(doubts) < 2:
        return list(doubts)
    cause = in_turn(doubt.cause for doubt in doubts)
    return [*doubts, Doubt(cause, lambda inputs: reduce(lambda so_far, one: one.other_reading(so_far), doubts, inputs))]
