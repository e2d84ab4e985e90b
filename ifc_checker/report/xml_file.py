"""The XML report: the JSON document with its plain values as attributes. `report.xsd` describes it."""

from typing import Any

from lxml import etree

from ifc_checker.report.content import ReportContent
from ifc_checker.report.document import Record, document
from ifc_checker.report.xml_text import xml_text

_POINTS = {"location", "centre", "mass_centre", "stiffness_centre", "jamb", "at"}
"""These lists are coordinates, and are written as the attributes x, y and z."""
_ITEM_NAMES = {
    "analyses": "analysis",
    "breaks": "rule",
    "counted": "class",
    "lead": "sentence",
    "ledger": "entry",
    "new_jambs": "jamb",
    "trace": "step",
    "unmatched_waivers": "waiver",
    "unpinned_waivers": "waiver",
}
"""What the items of a list are called, where that is not the list's name without its "s"."""


def render_xml(report: ReportContent) -> bytes:
    root = etree.Element("report")
    _fill(root, document(report))
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)


def _fill(element: etree._Element, record: Record) -> None:
    for name, value in record.items():
        if isinstance(value, dict | list):
            _append(element, name, value)
        elif value is not None:
            element.set(name, _text(value))


def _append(parent: etree._Element, name: str, value: Any) -> None:
    element = etree.SubElement(parent, name)
    if isinstance(value, dict):
        _fill(element, value)
    elif name in _POINTS:
        _fill(element, dict(zip("xyz", value, strict=False)))
    elif isinstance(value, list):
        item_name = _ITEM_NAMES.get(name) or name.removesuffix("s")
        for item in value:
            _append(element, item_name, item)
    else:
        element.text = _text(value)


def _text(value: object) -> str:
    if isinstance(value, str):
        return xml_text(value)
    return str(value).lower() if isinstance(value, bool) else str(value)
