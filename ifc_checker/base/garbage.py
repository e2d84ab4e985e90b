"""The setting of Python's garbage collector for the program's own processes."""

import gc


def collect_garbage_rarely() -> None:
    """A check makes a great many small objects and keeps most of them, so frequent searches for cycles find little."""
    gc.set_threshold(100_000, 20, 20)
