"""The names that a model gives its elements, as messages show them."""

from ifc_checker.base.units import Count
from ifc_checker.model.elements import Element, Mention

_LONGEST_NAME: Count = 60
"""Exporters put the family, the type and an id into an element's name. A message shows this many letters of it."""


def short_name(element: Element | Mention) -> str:
    return element.name[:_LONGEST_NAME]
