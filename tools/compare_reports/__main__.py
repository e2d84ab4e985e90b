"""The `record` and `compare` commands."""

import gzip
import json
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from fnmatch import fnmatchcase
from functools import partial
from pathlib import Path
from typing import Any, get_args

import click

import ifc_checker
from ifc_checker.base.options import Method, Options
from ifc_checker.base.text import Language
from ifc_checker.engine.loader import shipped_packs
from tools.compare_reports.differences import ABSENT, differences
from tools.compare_reports.recording import RECORD_SUFFIX, record, trials_in

_FOLDER = click.Path(exists=True, file_okay=False, resolve_path=True, path_type=Path)
_SHOWN_CHARACTERS = 200


@click.group(context_settings={"show_default": True})
def main() -> None:
    """Show what a change does to the reports of many models."""


@main.command("record")
@click.argument("into", type=click.Path(file_okay=False, path_type=Path))
@click.argument("folders", nargs=-1, required=True, type=_FOLDER)
@click.option("--rules", multiple=True, help="A pack to check under. Without this, every shipped pack.")
@click.option("--project", type=click.Path(exists=True, dir_okay=False, resolve_path=True, path_type=Path))
@click.option("--method", type=click.Choice(get_args(Method)), default="piers")
@click.option("--lang", type=click.Choice(get_args(Language)), default="en")
@click.option("--only", default="*", metavar="PATTERN", help="Only the models whose names fit, as in '*/revit*'.")
@click.option("--skip", default="", metavar="PATTERN", help="Leave out the models whose names fit.")
@click.option("--jobs", type=click.IntRange(1), default=2)
def record_command(
    into: Path,
    folders: tuple[Path, ...],
    rules: tuple[str, ...],
    project: Path | None,
    method: Method,
    lang: Language,
    only: str,
    skip: str,
    jobs: int,
) -> None:
    """Check the models in FOLDERS under each pack, and keep the reports in the new folder INTO."""
    if into.exists():
        raise click.UsageError(f"{into} exists. Name a new folder, so that no record of another run is left in it.")
    options = Options(project=project, method=method, language=lang)
    trials = [
        trial
        for folder in folders
        for trial in trials_in(folder, options)
        if fnmatchcase(trial.name, only) and not fnmatchcase(trial.name, skip)
    ]
    if not trials:
        raise click.UsageError("No model was found.")
    packs = rules or sorted(shipped_packs())
    with ProcessPoolExecutor(jobs) as pool:
        list(pool.map(partial(record, packs=packs, into=into), trials))
    click.echo(f"Recorded {len(trials) * len(packs)} reports with the code in {Path(ifc_checker.__file__).parent}.")


@main.command("compare")
@click.argument("before", type=_FOLDER)
@click.argument("after", type=_FOLDER)
@click.option("--ignore", multiple=True, metavar="PATTERN", help="A field that may differ, as in '*.formula'.")
@click.option("--subset", is_flag=True, help="AFTER holds only some of the reports in BEFORE.")
@click.option("--show", type=click.IntRange(0), default=3, help="Differences to print for each report.")
def compare_command(before: Path, after: Path, ignore: tuple[str, ...], subset: bool, show: int) -> None:
    """Print where two recordings differ, and exit with 1 if they do."""
    names = sorted(_names(after) if subset else _names(before) | _names(after))
    if not names:
        raise click.UsageError("The folders hold no records.")
    counted: Counter[str] = Counter()
    ignored: Counter[str] = Counter()
    changed = 0
    for name in names:
        shown = []
        for difference in differences(_load(before / name), _load(after / name)):
            if any(fnmatchcase(difference.field, pattern) for pattern in ignore):
                ignored[difference.field] += 1
            else:
                counted[difference.field] += 1
                shown.append(difference)
        if shown:
            changed += 1
            click.echo(f"{name.removesuffix(RECORD_SUFFIX)}: {len(shown)} differences")
        for field, entry, old, new in shown[:show]:
            click.echo(f"  {field} {entry}\n    - {old!s:.{_SHOWN_CHARACTERS}}\n    + {new!s:.{_SHOWN_CHARACTERS}}")
    for label, counts in (("Differs", counted), ("Ignored", ignored)):
        for field, count in sorted(counts.items()):
            click.echo(f"{label}: {field or 'the whole report'}, {count} times")
    click.echo(f"{changed} of {len(names)} reports differ.")
    sys.exit(bool(changed))


def _names(folder: Path) -> set[str]:
    return {path.relative_to(folder).as_posix() for path in folder.rglob(f"*{RECORD_SUFFIX}")}


def _load(path: Path) -> Any:
    return json.loads(gzip.decompress(path.read_bytes())) if path.exists() else ABSENT


if __name__ == "__main__":
    main()
