"""The revised model, its new members and its project file, as the bytes of their files."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import tomli_w

from ifc_checker.base.errors import InputError
from ifc_checker.base.text import Language, Text
from ifc_checker.base.worker import Worker, WorkerError
from ifc_checker.combining.placing import placed
from ifc_checker.designing.changes import Change, seen_from
from ifc_checker.designing.revising import Draft, Naming
from ifc_checker.ledger.sorting import sort_elements
from ifc_checker.model.elements import Model
from ifc_checker.model.project import Project

MODEL, PROJECT, _MEMBERS = "proposal.ifc", "proposal.toml", "structure.ifc"
_HEADING = Text(
    "# The project file of proposal.ifc, written by ifc-checker design. An engineer must review and sign the proposal.",
    "# proposal.ifc modelinin proje dosyası; ifc-checker design yazdı. Öneriyi bir mühendis inceleyip imzalamalıdır.",
)


def _models(count: int) -> list[str]:
    """Each file of a project is revised by itself, since each has its own schema, units and owner."""
    return [MODEL, *(f"proposal-{number}.ifc" for number in range(2, count + 1))]


def names_of(count: int) -> list[str]:
    return [*_models(count), PROJECT, _MEMBERS]


def revised_files(
    models: Sequence[Model],
    paths: Sequence[Path],
    changes: Sequence[Change],
    project: Project,
    naming: Naming,
    worker: Worker,
    timeout: float,
) -> dict[str, bytes]:
    """The changes are in the coordinates of the first file, which also gets the new elements."""
    matrices = placed(models).matrices if len(models) > 1 else [np.eye(4)]
    contents = {}
    for name, model, path, matrix in zip(_models(len(paths)), models, paths, matrices, strict=True):
        own = [seen_from(change, np.linalg.inv(matrix)) for change in changes]
        revision = Draft(sort_elements(model, project).model, own, naming, adds=name == MODEL).revision()
        worker.submit("ifc_checker.ifc.writing.files:write_revised", path, revision, model.source.sha256)
        try:
            contents[name], members = worker.result(timeout)
        except WorkerError as error:
            raise InputError(f"{path}: writing its revision {error}.") from None
        contents.setdefault(_MEMBERS, members)
    return contents


def project_text(project: Project, count: int, catalogue: Path | None, out: Path, language: Language) -> bytes:
    """All that the user gave, also by --set, with the paths as they are seen from the proposal's folder."""
    tables: dict[str, Any] = {"format": project.format} | project.model_dump(
        exclude_unset=True, exclude_none=True, exclude={"models"}
    )
    if others := _models(count)[1:]:
        tables["models"] = others
    if catalogue:
        is_on_one_drive = catalogue.resolve().anchor == out.resolve().anchor
        seen = os.path.relpath(catalogue.resolve(), out.resolve()) if is_on_one_drive else catalogue.resolve()
        tables["design"]["catalogue"] = Path(seen).as_posix()
    return f"{_HEADING.say(language)}\n{tomli_w.dumps(tables)}".encode()
