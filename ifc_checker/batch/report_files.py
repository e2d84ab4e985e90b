"""Where the reports on one model of a tree are kept."""

import os
from collections.abc import Collection
from pathlib import Path

from ifc_checker.base.errors import InputError

BCF = "bcf"
_DISPOSABLE = ("json", "xml", "html")


def report_path(folder: Path, model: str, format_name: str) -> Path:
    """The path of one report. It keeps the model's extension, so house.ifc and house.ifczip do not share it."""
    return folder / f"{model}.{format_name}"


def earlier_bcf(folder: Path, model: str, formats: Collection[str]) -> Path | None:
    """The BCF file whose issues and comments the new one carries on."""
    path = report_path(folder, model, BCF)
    return path if BCF in formats and os.path.isfile(path) else None


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: the folder cannot be made: {error.strerror}.") from None


def remove_outdated(folder: Path, model: str) -> None:
    """Deletes a model's reports, lest an old pass stand for a new model. BCF files stay, as people write in them."""
    for path in (report_path(folder, model, name) for name in _DISPOSABLE):
        try:
            if os.path.isfile(path):
                path.unlink()
        except OSError as error:
            raise InputError(f"{path}: this report is out of date, and cannot be removed: {error.strerror}.") from None
