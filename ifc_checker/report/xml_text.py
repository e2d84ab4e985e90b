"""Text that XML and HTML can hold."""

import re

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def xml_text(text: str) -> str:
    """The text with a space in place of each character that XML forbids."""
    return text if text.isprintable() else _NOT_XML.sub(" ", text)
