"""Reads a file without a guard."""

from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ifc_checker.model.elements import Model


def read_here(path: Path) -> "Model":
    """Read a model in this process. The reader is imported only now, since most callers leave it to a child."""
    from ifc_checker.ifc.reader import read_model

    return read_model(path)
