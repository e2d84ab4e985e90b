"""From a FreeCAD document to an IFC file, and from the report's walls back to the document's objects."""

from __future__ import annotations

import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import FreeCAD
import masonry_check
from masonry_check import CheckError, Finding, Wall, say

_AS_DRAWN = "FlagForceBrep"
"""With this flag in its IfcData, FreeCAD exports an object's finished shape and not the steps that made it."""


def write_ifc(document: Any, objects: list[Any], model: str) -> None:
    _require_ifcopenshell()
    FreeCAD.setActiveDocument(document.Name)
    # Moving a window does not always cut its wall anew.
    for host in (host for window in document.Objects for host in getattr(window, "Hosts", ())):
        host.touch()
    document.recompute()
    try:
        # The exporter may return without writing, and copies the file's name into the header without escaping it.
        with tempfile.TemporaryDirectory(prefix=".", dir=os.path.dirname(os.path.abspath(model))) as folder:
            draft = os.path.join(folder, "export.part")
            _export(document, objects, draft)
            if not os.path.isfile(draft):
                raise CheckError(say("FreeCAD exported nothing.", "FreeCAD dışa aktarım yapmadı."))
            os.replace(draft, model)
    except CheckError:
        raise
    except Exception as error:
        raise CheckError(say("FreeCAD could not export ", "FreeCAD dışa aktaramadı: ") + f"{model}: {error}") from error


def objects_of(document: Any, finding: Finding) -> list[Any]:
    """The document's objects for a finding's walls, found by GlobalId or else by label."""
    by_label = {item.Label: item for item in document.Objects}
    # A copy keeps its original's id until the next export, so the original, which comes first, must win.
    by_global_id = {_global_id(item): item for item in reversed(document.Objects) if _global_id(item)}
    return masonry_check.matching(finding.walls, by_global_id, "name", by_label)


def walls_left_out(document: Any, report: dict[str, Any]) -> list[Wall]:
    """The document's walls that the report does not account for."""
    labels = {wall["name"] for wall in report["walls"]}
    ids = {wall["global_id"] for wall in report["walls"]}
    owners = {_global_id(item): item for item in reversed(document.Objects)}

    def is_exported(wall: Any) -> bool:
        if wall.Label in labels or (_global_id(wall) in ids and owners[_global_id(wall)] == wall):
            return True
        # A wall joined to another is exported as a part of it, and under its material.
        hosts = (user for user in wall.InList if _is_wall(user) and wall in getattr(user, "Additions", ()))
        return any(is_exported(host) and wall.Material in (None, host.Material) for host in hosts)

    walls = filter(_is_wall, document.Objects)
    return [Wall(global_id="", tag="", name=wall.Label) for wall in walls if not is_exported(wall)]


def _is_wall(item: Any) -> bool:
    kind = getattr(item, "IfcClass", "") or "Ifc" + getattr(item, "IfcType", "").replace(" ", "")
    # A wall that is cut from another, or is the base of another shape, is no wall of the house by itself.
    is_tool = any(
        item in getattr(user, "Subtractions", ()) or item == getattr(user, "Base", None) for user in item.InList
    )
    return kind in ("IfcWall", "IfcWallStandardCase", "IfcWallElementedCase") and not is_tool


def _global_id(item: Any) -> str:
    return getattr(item, "IfcData", {}).get("IfcUID") or getattr(item, "GlobalId", "")


def _export(document: Any, objects: list[Any], path: str) -> None:
    # From FreeCAD 1.0 the document, or a project in it, may be an IFC file already.
    native = [item for item in (document, *objects) if hasattr(item, "IfcFilePath")]
    if native:
        import_module("nativeifc.ifc_tools").save_ifc(native[0], path)
        return
    with _joined_walls_whole(document):
        major_version, *_ = FreeCAD.Version()
        import_module("exportIFC" if major_version == "0" else "importers.exportIFC").export(objects, path)


@contextmanager
def _joined_walls_whole(document: Any) -> Iterator[None]:
    """Has joined walls exported as one shape. FreeCAD would write them as proxies, without their openings."""
    hosts = (wall for wall in document.Objects if _is_wall(wall) and getattr(wall, "Additions", None))
    flags = [(host, host.IfcData.get(_AS_DRAWN, "False")) for host in hosts]
    for host, _ in flags:
        host.IfcData = {**host.IfcData, _AS_DRAWN: "True"}
    try:
        yield
    finally:
        for host, flag in flags:
            host.IfcData = {**host.IfcData, _AS_DRAWN: flag}


def _require_ifcopenshell() -> None:
    """Lends the checker's IfcOpenShell to a FreeCAD that has none, as Debian's, if both run the same Python version."""
    if find_spec("ifcopenshell"):
        return
    settings = masonry_check.settings()
    if not settings["packages"] or settings["python"] != [sys.version_info.major, sys.version_info.minor]:
        english = "FreeCAD cannot export IFC without IfcOpenShell. Install it for FreeCAD."
        raise CheckError(say(english, "FreeCAD, IfcOpenShell olmadan IFC yazamaz. FreeCAD için kurun."))
    # Last on the path, so that it hides none of FreeCAD's own packages.
    sys.path.append(settings["packages"])
