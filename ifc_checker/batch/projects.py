"""Groups the models of a tree into projects, by the key `models` of their project files."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from ifc_checker.base.errors import InputError
from ifc_checker.base.options import Options
from ifc_checker.model.project_file import load_project


class Companions(NamedTuple):
    """The files that are checked together with a model."""

    paths: tuple[Path, ...] = ()
    place: int = -1
    """Where the model itself stands in the list of its project file, from 0; or -1 if it is not listed."""


def companions_of(model: Path, options: Options) -> Companions:
    try:
        project_file = load_project(model, options.project, options.overrides)
    except (InputError, OSError):  # The check meets the same error, and names it.
        return Companions()
    listed, own = list(map(os.path.realpath, project_file.listed_models(model))), os.path.realpath(model)
    return Companions(tuple(project_file.files_with(model)[1:]), listed.index(own) if own in listed else -1)


def projects_among(root: Path, companions: Mapping[str, Companions]) -> dict[str, list[str]]:
    """The models that lead a project, each with the names of the others in it. Those are not checked alone."""
    if not any(own.paths for own in companions.values()):
        return {name: [] for name in companions}
    names = {os.path.realpath(root / name): name for name in companions}
    projects: dict[str, list[str]] = {}
    taken: set[str] = set()
    # Of models that share a project file, the first that it lists leads. Other ties go by name.
    for name in sorted(companions, key=lambda name: (not companions[name].paths, companions[name].place, name)):
        paths, place = companions[name]
        if name not in taken or (paths and place == 0):
            projects[name] = [names[real] for real in map(os.path.realpath, paths) if real in names]
            taken.update(projects[name])
    return {
        name: [other for other in projects[name] if other not in projects] for name in companions if name in projects
    }
