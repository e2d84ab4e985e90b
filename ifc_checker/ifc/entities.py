"""What every part of the reader shares."""

from typing import Any

Entity = Any


class ShapeError(Exception):
    """An element's geometry cannot be read."""


class NeedsKernelError(Exception):
    """A shape is not one of those that are read directly."""
