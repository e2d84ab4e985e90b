"""The setting of Python's garbage collector for the program's own processes."""

import gc

_NEW_OBJECTS_BETWEEN_SEARCHES = 300_000
"""The imports and the check of a house make fewer objects than this, so a house needs no search at all."""


def collect_garbage_rarely() -> None:
    """A check makes a great many small objects and keeps most of them, so frequent searches for cycles find little."""
    gc.set_threshold(_NEW_OBJECTS_BETWEEN_SEARCHES, 20, 20)
