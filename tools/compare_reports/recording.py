"""Checks folders of models, and keeps each JSON report."""

import gzip
import json
import tempfile
import tomllib
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ifc_checker.base.errors import InputError
from ifc_checker.base.options import Options
from ifc_checker.checking.run import run_check
from ifc_checker.ifc.reader import read_model

MODEL_SUFFIXES = (".ifc", ".ifczip", ".ifcxml")
RECORD_SUFFIX = ".json.gz"


class Trial(NamedTuple):
    """A model with the options to check it under. The packs are added later."""

    name: str
    model: Path
    options: Options


def trials_in(folder: Path, options: Options) -> Iterator[Trial]:
    """Every model of a folder; where the folder has a `cases.toml`, every case that it lists."""
    if (folder / "cases.toml").exists():
        yield from _listed_cases(folder, options)
        return
    if options.project is None and (folder / "project.toml").exists():
        options = options._replace(project=folder / "project.toml")
    for model in sorted(folder.iterdir()):
        if model.suffix.lower() in MODEL_SUFFIXES:
            yield Trial(f"{folder.name}/{model.name}", model, options)


def _listed_cases(folder: Path, options: Options) -> Iterator[Trial]:
    for case in tomllib.loads((folder / "cases.toml").read_text("utf-8"))["case"]:
        words = case.get("args", [])
        flags = list(zip(words[::2], words[1::2], strict=True))
        own = options._replace(
            project=folder / case["project"],
            overrides=(*options.overrides, *(value for flag, value in flags if flag == "--set")),
            method=dict(flags).get("--method", options.method),
        )
        for model in case.get("models", [f"{case['name']}.ifc"]):
            yield Trial(f"{folder.name}/{case['name']}/{model}", folder / model, own)


def record(trial: Trial, packs: Sequence[str], into: Path) -> None:
    """Write one record for each pack. A refusal is recorded too, since a change may end it or reword it."""
    read_once = cache(lambda: read_model(trial.model))
    for pack in packs:
        try:
            report = run_check(trial.model, trial.options._replace(rules=(pack,)), read_once)
        except InputError as error:
            content = json.dumps({"refused": str(error)}).encode()
        else:
            with tempfile.TemporaryDirectory() as scratch:
                report.write(path := Path(scratch, "report.json"))
                content = path.read_bytes()
        target = into / trial.name / f"{Path(pack).name}{RECORD_SUFFIX}"
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_bytes(gzip.compress(content, compresslevel=1, mtime=0))
