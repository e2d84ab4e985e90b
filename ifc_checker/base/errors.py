"""The one error that users see."""

from collections.abc import Iterable
from difflib import get_close_matches

_MOST_LISTED = 30
"""A message lists at most so many known words, to stay a few lines long."""


class InputError(ValueError):
    """The check cannot run. The message names the file and the cause."""


def suggest(word: str, known: Iterable[str]) -> str:
    """A sentence that names the nearest known word, or lists them when none is near."""
    words = sorted(known)
    lower_case = {spelling.lower(): spelling for spelling in words}
    if near := get_close_matches(word.lower(), lower_case, n=1):
        return f"Did you mean '{lower_case[near[0]]}'?"
    return f"Known: {', '.join(words[:_MOST_LISTED])}{', ...' if len(words) > _MOST_LISTED else ''}."
