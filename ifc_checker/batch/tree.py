"""Finds the models in a folder tree."""

import os
from pathlib import Path
from typing import NamedTuple

from ifc_checker.base.errors import InputError

# ifcXML cannot be checked, but whoever hands one in must be told so.
MODEL_SUFFIXES = (".ifc", ".ifczip", ".ifcxml")


class Tree(NamedTuple):
    """Holds what a scan found. Names are paths from the tree's root, with forward slashes."""

    models: list[str]
    unreadable: dict[str, str]
    """Maps each folder that could not be listed to the cause."""


def require_folder(folder: Path) -> None:
    try:
        os.scandir(folder).close()
    except OSError as error:
        raise InputError(f"{folder}: cannot be read as a folder: {error.strerror}.") from None


def scan(root: Path) -> Tree:
    """Lists the models under a folder. Links to folders are followed last, and no folder is listed twice."""
    tree = Tree(models=[], unreadable={})
    seen: set[str] = set()
    tops = [root]

    def note(error: OSError) -> None:
        name = Path(error.filename).relative_to(root).as_posix()
        tree.unreadable[name] = f"{name}: the folder cannot be read: {error.strerror}."

    while tops:
        for parent, folders, files in os.walk(tops.pop(0), onerror=note):
            if (real := os.path.realpath(parent)) in seen:
                folders.clear()
                continue
            seen.add(real)
            tops += [Path(parent, name) for name in sorted(folders) if os.path.islink(Path(parent, name))]
            tree.models.extend(Path(parent, name).relative_to(root).as_posix() for name in files if _is_model(name))
    tree.models.sort()
    return tree


def _is_model(name: str) -> bool:
    # macOS puts a file of attributes, "._house.ifc", beside each file that it copies to another system.
    return name.lower().endswith(MODEL_SUFFIXES) and not name.startswith("._")
