"""The names and ids that a model gives its elements, as messages show them."""

import hashlib
import re
import string

from ifc_checker.base.units import Count
from ifc_checker.model.elements import Element, Mention

_LONGEST_NAME: Count = 60
"""Exporters put the family, the type and an id into an element's name. A message shows this many letters of it."""
_ID_DIGITS = f"{string.digits}{string.ascii_uppercase}{string.ascii_lowercase}_$"
"""A GlobalId writes 128 bits as 22 of these digits."""


def derived_id(*keys: object) -> str:
    """A GlobalId that depends on the keys alone, so that every run gives a new element the same one."""
    number = int.from_bytes(hashlib.sha256(repr(keys).encode()).digest()[:16])
    return "".join(_ID_DIGITS[number >> shift & 63] for shift in range(126, -1, -6))


def short_name(element: Element | Mention) -> str:
    return element.name[:_LONGEST_NAME]


def id_in_file(global_id: str, number: int) -> str:
    """The id of an element whose GlobalId another file uses too. Files are numbered from 0, and shown from 1."""
    return f"{global_id}@{number + 1}"


def plain_id(own_id: str) -> str:
    """The GlobalId as its file has it."""
    return re.sub(r"@\d+$", "", own_id) if "@" in own_id else own_id
