"""The bytes of the revised file, and of the file of its new members."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ifc_checker.base.errors import InputError
from ifc_checker.ifc.entities import Entity, optional
from ifc_checker.ifc.reader import units_of
from ifc_checker.ifc.shapes import Shapes
from ifc_checker.ifc.source import parse, plain_bytes
from ifc_checker.ifc.writing.editing import Editor
from ifc_checker.model.revision import Revision

_END = "ENDSEC;\nEND-ISO-10303-21;\n"
_OF_A_MEMBER = (
    "IfcRelContainedInSpatialStructure",
    "IfcRelAssociatesMaterial",
    "IfcRelDefinesByProperties",
    "IfcRelVoidsElement",
)


def write_revised(path: Path, revision: Revision, sha256: str) -> tuple[bytes, bytes]:
    """A file that does not change comes back byte for byte, and only unzipped."""
    file, found, *_ = parse(path)
    if found != sha256:
        raise InputError(f"{path}: the file has changed since it was read. Run design again.")
    editor = Editor(file, Shapes(units_of(file.by_type("IfcProject"), path)))
    editor.revise(revision)
    header, _, _ = file.to_string().partition("\nDATA;")
    kept = (instance for instance in file if instance.id() not in editor.remover.gone)
    revised = plain_bytes(path) if revision.is_empty else _as_bytes(header, kept)
    return revised, _as_bytes(header, _members_alone(file, editor.added))


def _members_alone(file: Any, members: list[Entity]) -> Iterable[Entity]:
    """The members with all that they refer to, in the project's own storeys and on its map."""
    places = [
        *file.by_type("IfcProject"),
        *file.by_type("IfcSite"),
        *file.by_type("IfcBuilding"),
        *file.by_type("IfcBuildingStorey"),
    ]
    roots = [*places, *members, *file.by_type("IfcGeometricRepresentationContext")]
    roots += [] if file.schema == "IFC2X3" else file.by_type("IfcCoordinateOperation")
    roots += [user for member in members for user in file.get_inverse(member) if user.is_a() in _OF_A_MEMBER]
    for place in places:
        if optional(place, "Representation"):
            place.Representation = None
        for relation in place.IsDecomposedBy:
            if within := [one for one in relation.RelatedObjects if one in places]:
                relation.RelatedObjects = within
                roots.append(relation)
    needed = {one.id(): one for root in roots for one in file.traverse(root) if one.id()}
    styles = (styled for one in list(needed.values()) for styled in optional(one, "StyledByItem") or ())
    return (needed | {one.id(): one for styled in styles for one in file.traverse(styled) if one.id()}).values()


def _as_bytes(header: str, instances: Iterable[Entity]) -> bytes:
    lines = "".join(f"{one.to_string()};\n" for one in sorted(instances, key=lambda one: one.id()))
    return f"{header}\nDATA;\n{lines}{_END}".encode()
