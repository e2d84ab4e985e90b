"""`ifc-checker plugin install`."""

import json
import os
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import click

from ifc_checker.base.errors import InputError
from ifc_checker.base.files import shipped, write_all
from ifc_checker.base.options import BcfVersion, Options
from ifc_checker.base.text import printable
from ifc_checker.cli.options import PATH, bcf_version_option, check_options

_SETTINGS_FORMAT = 1


class _Host(NamedTuple):
    plugin_folder: str
    library: str
    """The host imports modules from this folder inside the plugin's."""
    next_step: str


_HOSTS = {
    "freecad": _Host(
        plugin_folder="MasonryCheck", library=".", next_step="Restart FreeCAD and choose the workbench Masonry check."
    ),
    "revit": _Host(
        plugin_folder="MasonryCheck.extension",
        library="lib",
        next_step="Reload pyRevit; the button is on the tab Masonry.",
    ),
}


@click.group()
def plugin() -> None:
    """Put the check into FreeCAD or Revit."""


@plugin.command()
@click.argument("host", type=click.Choice(list(_HOSTS), case_sensitive=False))
@click.option("--to", type=PATH, metavar="FOLDER", help="FreeCAD's Mod folder or pyRevit's extensions folder.")
@check_options
@bcf_version_option
def install(host: str, to: Path | None, options: Options, bcf_version: BcfVersion) -> int:
    """Install the FreeCAD add-on or the pyRevit extension.

    The plugin checks with the options given here. Install again to change them.
    """
    from ifc_checker.batch.report_files import make_folder
    from ifc_checker.batch.settings import validated_options

    target = _HOSTS[host]
    files = _files(host, Path()) | _files("shared", Path(target.library))
    files[Path(target.library, "masonry_check.json")] = _settings(validated_options(options), bcf_version)
    default_folders = _freecad_folders if host == "freecad" else _pyrevit_folders
    for parent in [to] if to else default_folders():
        contents = {parent / target.plugin_folder / path: data for path, data in files.items()}
        for path in contents:
            make_folder(path.parent)
        write_all(contents)
        click.echo(f"Installed in {printable(str(parent / target.plugin_folder))}")
    click.echo(target.next_step)
    return 0


def _files(part: str, place: Path) -> dict[Path, bytes]:
    """The files of one folder under integrations/, by the paths they get under `place` in the plugin."""
    source = shipped("integrations") / part
    paths = (path for path in source.rglob("*") if path.is_file() and "__pycache__" not in path.parts)
    return {place / path.relative_to(source): path.read_bytes() for path in paths}


def _settings(options: Options, bcf_version: BcfVersion) -> bytes:
    """The content of masonry_check.json, which tells the plugin how to run this program."""
    ifcopenshell = find_spec("ifcopenshell")
    settings = {
        "format": _SETTINGS_FORMAT,
        # -P keeps the host's working folder off the path.
        "command": [sys.executable, "-P", "-m", "ifc_checker"],
        "arguments": [
            *(f"--rules={pack}" for pack in options.rules),
            *(f"--set={override}" for override in options.overrides),
            f"--method={options.method}",
            f"--timeout={options.timeout}",
            f"--bcf-version={bcf_version}",
        ],
        "project": options.project and str(options.project),
        "language": options.language,
        # A FreeCAD without IfcOpenShell borrows ours from this folder, if it runs the same version of Python.
        "python": [sys.version_info.major, sys.version_info.minor],
        "packages": str(Path(ifcopenshell.origin).parents[1]) if ifcopenshell and ifcopenshell.origin else None,
    }
    return json.dumps(settings, indent=2).encode() + b"\n"


def _freecad_folders() -> list[Path]:
    """The Mod folders of every FreeCAD. From 1.1 each version has its own, beside the one that earlier ones share."""
    if home := os.environ.get("FREECAD_USER_HOME"):
        data = Path(home)
    elif sys.platform == "win32":
        data = Path(os.environ["APPDATA"], "FreeCAD")
    elif sys.platform == "darwin":
        data = Path.home() / "Library/Application Support/FreeCAD"
    else:
        data = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share", "FreeCAD")
    return [folder / "Mod" for folder in (data, *sorted(data.glob("v[0-9]*-[0-9]*/")))]


def _pyrevit_folders() -> list[Path]:
    if not (data := os.environ.get("APPDATA")):
        raise InputError("Revit runs on Windows only. To write the extension here all the same, add --to FOLDER.")
    return [Path(data, "pyRevit", "Extensions")]
