"""Finds every value in which two reports differ."""

from collections.abc import Iterator
from typing import Any, NamedTuple

ABSENT = "(absent)"
_IDENTIFYING_KEYS = ("id", "global_id")


class Difference(NamedTuple):
    field: str
    """The keys that lead to the value, as in `results.trace.formula`."""
    entry: str
    """The id of the result, wall or pack that the value belongs to, if it has one."""
    before: Any
    after: Any


def differences(before: Any, after: Any, field: str = "", entry: str = "") -> Iterator[Difference]:
    if before == after:
        return
    if isinstance(before, dict) and isinstance(after, dict):
        for key in before | after:
            yield from differences(before.get(key, ABSENT), after.get(key, ABSENT), f"{field}.{key}".lstrip("."), entry)
    elif isinstance(before, list) and isinstance(after, list):
        yield from _in_lists(before, after, field, entry)
    else:
        yield Difference(field, entry, before, after)


def _in_lists(before: list[Any], after: list[Any], field: str, entry: str) -> Iterator[Difference]:
    old, new = _by_id(before), _by_id(after)
    if old is not None and new is not None:
        # Entries are matched by id, so that one which comes or goes does not shift all the others.
        for name in old | new:
            yield from differences(old.get(name, ABSENT), new.get(name, ABSENT), field, name)
        if [name for name in old if name in new] != [name for name in new if name in old]:
            yield Difference(f"{field}.(order)", entry, list(old), list(new))
    elif len(before) == len(after):
        for old_item, new_item in zip(before, after, strict=True):
            yield from differences(old_item, new_item, field, entry)
    else:
        yield Difference(field, entry, before, after)


def _by_id(items: list[Any]) -> dict[str, Any] | None:
    """The items by their ids, or None unless each has an id of its own."""
    for key in _IDENTIFYING_KEYS:
        found = {item[key]: item for item in items if isinstance(item, dict) and key in item}
        if len(found) == len(items):
            return found
    return None
