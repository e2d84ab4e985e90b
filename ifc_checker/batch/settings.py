"""Checks the options that all models share, so that one mistake gives one message."""

from pathlib import Path

from ifc_checker.base.options import Options
from ifc_checker.checking.packs import load_packs
from ifc_checker.engine.loader import shipped_packs
from ifc_checker.model.project_file import load_project


def validated_options(options: Options) -> Options:
    """The options with absolute paths, which hold in any process. Faulty options raise an InputError."""
    load_packs(options.rules)
    load_project(Path(), options.project, options.overrides)
    shipped = shipped_packs()
    rules = tuple(name if name in shipped else Path(name).absolute() for name in options.rules)
    return options._replace(rules=rules, project=options.project and options.project.absolute())


settled = validated_options  # The name in release 1.0.
