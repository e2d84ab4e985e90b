"""Finds and reads the project file, and applies `--set`."""

import hashlib
import os
import tomllib
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import ValidationError

from ifc_checker.base.errors import InputError
from ifc_checker.base.files import MAX_TOML_BYTES, parse_toml, read_bytes
from ifc_checker.base.validation import explain, require_known_format
from ifc_checker.model.project import Project


class ProjectFile(NamedTuple):
    project: Project
    path: Path | None
    sha256: str | None
    found_beside_model: bool
    overrides: tuple[str, ...]

    def beside(self, model: Path, name: str) -> Path:
        """A file that the project names. Without a project file, `--set` names it from the model's folder."""
        return Path(os.path.normpath((self.path or model).parent / name.replace("\\", "/")))

    def listed_models(self, model: Path) -> list[Path]:
        return [self.beside(model, name) for name in self.project.models]

    def files_with(self, model: Path, others: Sequence[Path] = ()) -> list[Path]:
        """All the files of a model's project, each once: itself, the others that are given, and those listed."""
        files: dict[str, Path] = {}
        for path in (model, *others, *self.listed_models(model)):
            files.setdefault(os.path.realpath(path), path)
        return list(files.values())


def find_project(model: Path) -> Path | None:
    candidates = (model.with_suffix(".toml"), model.with_name("ifc-checker.toml")) if model.name else ()
    return next((path for path in candidates if path.is_file()), None)


def load_project(model: Path, named: Path | None, overrides: Sequence[str] = ()) -> ProjectFile:
    """Reads the named file, or else the one beside the model, and applies the overrides.

    The tables are validated before the overrides and again after them, so that an error names the one at fault.
    """
    path = named or find_project(model)
    tables: dict[str, Any] = {}
    sha256 = None
    if path is not None:
        data = read_bytes(path, MAX_TOML_BYTES)
        tables, sha256 = parse_toml(data, path), hashlib.sha256(data).hexdigest()
    project = _validate(tables, str(path))
    for override in overrides:
        _override(tables, override)
    if overrides:
        project = _validate(tables, "--set")
    return ProjectFile(
        project=project,
        path=path,
        sha256=sha256,
        found_beside_model=named is None and path is not None,
        overrides=tuple(overrides),
    )


def _validate(tables: dict[str, Any], source: str) -> Project:
    require_known_format(tables, source)
    try:
        return Project.model_validate(tables)
    except ValidationError as error:
        raise InputError(f"{source}: {explain(error)}") from None


def _override(tables: dict[str, Any], override: str) -> None:
    """Sets one dotted key. A value that is not valid TOML is taken as text, so it needs no quotes."""
    key, equals, text = (part.strip() for part in override.partition("="))
    if not equals or not key:
        raise InputError(f"--set {override}: write KEY=VALUE, as in site.zone=1.")
    *parents, last = key.split(".")
    for parent in parents:
        if not isinstance(tables.get(parent), dict):
            tables[parent] = {}
        tables = tables[parent]
    try:
        tables[last] = tomllib.loads(f"value = {text}")["value"]
    except ValueError:
        tables[last] = text
