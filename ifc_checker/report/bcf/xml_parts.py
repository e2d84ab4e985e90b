"""Small helpers for the XML files in a BCF archive."""

import re

from lxml import etree

from ifc_checker.report.xml_text import xml_text

Element = etree._Element
IFC_GUID = re.compile("[0-9A-Za-z_$]{22}")


def parse(data: bytes) -> Element:
    """Parses XML, and drops the comments and namespaces that some programs add."""
    parser = etree.XMLParser(resolve_entities=False, remove_blank_text=True, remove_comments=True, remove_pis=True)
    root = etree.fromstring(data.lstrip(b" \t\r\n"), parser)
    if root.getroottree().docinfo.internalDTD is not None:
        raise ValueError("it declares a document type, which BCF does not allow")
    for element in root.iter():
        _, _, element.tag = element.tag.rpartition("}")
    etree.cleanup_namespaces(root)
    return root


def serialised(root: Element) -> bytes:
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)


def text_of(parent: Element, path: str) -> str:
    return (parent.findtext(path) or "").strip()


def add(parent: Element, name: str, text: str | None = None, /, **attributes: str) -> Element:
    """Adds a child and returns it. Empty attributes are left out."""
    element = etree.SubElement(parent, name, {key: xml_text(value) for key, value in attributes.items() if value})
    if text is not None:
        element.text = xml_text(text)
    return element


def add_texts(parent: Element, **texts: str) -> None:
    """Adds a child for each text. Blank ones are left out, since BCF 3.0 forbids them."""
    for name, text in texts.items():
        if xml_text(text).strip():
            add(parent, name, text)


def is_true(flag: str | None, default: bool) -> bool:
    return default if flag is None else flag.strip().lower() in ("true", "1")
