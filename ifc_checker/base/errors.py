"""The one error that users see."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """The check cannot run. The message names the file and the cause."""


def suggest(word: str, known: Iterable[str]) -> str:
    """A sentence that names the nearest known word, or lists them when none is near."""
    words = sorted(known)
    lower_case = {one.lower(): one for one in words}
    if near := get_close_matches(word.lower(), lower_case, n=1):
        return f"Did you mean '{lower_case[near[0]]}'?"
    return f"Known: {', '.join(words[:30])}{', ...' if len(words) > 30 else ''}."
