"""From a FreeCAD document to an IFC file, and from the report's walls back to the document's objects."""

from __future__ import annotations

import os
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import FreeCAD
import masonry_check
import masonry_check_layers
from masonry_check import CheckError, Finding, Wall, say

_WALLS = ("IfcWall", "IfcWallStandardCase", "IfcWallElementedCase")
_STRUCTURE = (*_WALLS, "IfcSlab", "IfcRoof", "IfcBeam", "IfcColumn", "IfcCovering", "IfcChimney")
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
    """The document's walls, slabs and other structure that the report does not account for."""
    checked = {element.global_id: element.name for element in masonry_check.elements_in(report)}
    owners = {_global_id(item): item for item in reversed(document.Objects)}
    structure = [item for item in document.Objects if _is_one_of(item, _STRUCTURE)]
    # A label proves nothing where the export has it less often than the document.
    in_report, in_document = Counter(checked.values()), Counter(item.Label for item in structure)

    def is_exported(item: Any) -> bool:
        if _global_id(item) in checked and owners[_global_id(item)] == item:
            return True
        if in_report[item.Label] >= max(in_document[item.Label], 1):
            return True
        # What is joined to another element is exported as a part of it, and under its material.
        hosts = (user for user in item.InList if user in structure and item in getattr(user, "Additions", ()))
        return any(is_exported(host) and item.Material in (None, host.Material) for host in hosts)

    # In a document that is an IFC file, a roof or a wall may consist only of parts.
    bodied = (item for item in structure if not (hasattr(item, "IfcClass") and getattr(item, "Group", None)))
    return [Wall(global_id="", tag="", name=item.Label) for item in bodied if not is_exported(item)]


def _is_one_of(item: Any, classes: tuple[str, ...]) -> bool:
    kind = getattr(item, "IfcClass", "") or "Ifc" + getattr(item, "IfcType", "").replace(" ", "")
    # What is cut from another element, or is the base of another shape, is no part of the house by itself.
    is_tool = any(
        item in getattr(user, "Subtractions", ()) or item == getattr(user, "Base", None) for user in item.InList
    )
    return kind in classes and not is_tool


def _global_id(item: Any) -> str:
    return getattr(item, "IfcData", {}).get("IfcUID") or getattr(item, "GlobalId", "")


def _export(document: Any, objects: list[Any], path: str) -> None:
    # From FreeCAD 1.0 the document, or a project in it, may be an IFC file already.
    if native := [item for item in (document, *objects) if hasattr(item, "IfcFilePath")]:
        _require_one_model(document)
        import_module("nativeifc.ifc_tools").save_ifc(native[0], path)
        return
    with _joined_walls_whole(document):
        major_version, *_ = FreeCAD.Version()
        import_module("exportIFC" if major_version == "0" else "importers.exportIFC").export(objects, path)
    walls = (item for item in document.Objects if _is_one_of(item, _WALLS))
    masonry_check_layers.add_to(path, [(_global_id(wall), wall) for wall in walls])


def _require_one_model(document: Any) -> None:
    """Refuses a document that holds an IFC file beside drawn elements or another file: only one can be exported."""
    files = [item for item in (document, *document.Objects) if hasattr(item, "IfcFilePath")]
    drawn = [item for item in document.Objects if not hasattr(item, "IfcClass") and _is_one_of(item, _STRUCTURE)]
    if drawn or len(files) > 1:
        english = (
            "The document holds an IFC file ({}) beside another model ({}), and only one can be checked. Delete the "
            "one that is not meant."
        )
        turkish = (
            "Belgede bir IFC dosyası ({}) ile başka bir model ({}) birlikte bulunuyor; yalnızca biri kontrol "
            "edilebilir. Kastedilmeyeni silin."
        )
        raise CheckError(say(english, turkish).format(files[0].Label, (drawn or files[1:])[0].Label))


@contextmanager
def _joined_walls_whole(document: Any) -> Iterator[None]:
    """Has joined walls exported as one shape. FreeCAD would write them as proxies, without their openings."""
    hosts = (wall for wall in document.Objects if _is_one_of(wall, _WALLS) and getattr(wall, "Additions", None))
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
