"""The shape and the material of an element, whatever its class."""

import math
from functools import cached_property

import numpy as np

from ifc_checker.geometry import solids
from ifc_checker.geometry.shapes import Shape
from ifc_checker.model.elements import Element
from ifc_checker.model.glossary import hints_at, is_heavy
from ifc_checker.model.materials import Catalogue, Material


class Bulk:
    """An element with a body. Each measure is worked out only when it is asked for."""

    def __init__(self, element: Element, catalogue: Catalogue) -> None:
        self.element, self._catalogue = element, catalogue
        self.heights = self.bottom, self.top = solids.heights_of(element.solids)
        self.height = self.top - self.bottom

    @cached_property
    def span(self) -> float:
        """The longer side of the box round it in plan."""
        return float(np.ptp(np.concatenate([solids.plan_points(one) for one in self.element.solids]), axis=0).max())

    @cached_property
    def shape(self) -> Shape:
        return solids.outline_of(self.element.solids)

    @cached_property
    def volume(self) -> float:
        """Its volume, or the most that it can have where only its extent is known."""
        prism = self.shape.area * self.height
        return prism if self.element.is_sketched else min(sum(map(solids.volume, self.element.solids)), prism)

    @property
    def depth(self) -> float:
        """Its mean thickness, measured vertically."""
        return self.volume / self.shape.area

    @cached_property
    def width(self) -> float:
        """The short side of the rectangle with the area and perimeter of its plan. For a bent wall, its thickness."""
        half, area = self.shape.length / 2, self.shape.area
        return (half - math.sqrt(max(half * half - 2 * 2 * area, 0.0))) / 2

    @property
    def length(self) -> float:
        return self.shape.area / self.width

    @cached_property
    def materials(self) -> list[Material]:
        """Its materials. With none, its own name is the only clue, and counts only if it names a heavy one."""
        element = self.element
        if element.materials:
            return [self._catalogue.of_member(name, element.category) for name in element.materials]
        by_name = self._catalogue.of_member(element.label)
        return [by_name] if is_heavy(by_name.type) and not self.hints_at("furniture") else []

    @property
    def is_known(self) -> bool:
        return bool(self.materials) and all(material.kind for material in self.materials)

    def has(self, kind: str) -> bool:
        """Whether any of its materials is of a kind, such as masonry."""
        return any(material.kind == kind for material in self.materials)

    @property
    def is_heavy(self) -> bool:
        """Whether its thickest layer, or else every one of its materials, is masonry, concrete or earth."""
        if layers := self.element.layers:
            return is_heavy(self._catalogue.of_member(max(layers, key=lambda one: one.thickness).material).type)
        return self.is_known and all(is_heavy(one.type) or one.type is None for one in self.materials)

    @property
    def unit_weight(self) -> float:
        """The mean over its layers, or else that of its densest material. Steel is drawn solid where it is hollow."""
        densest, layers = self._catalogue.unit_weight("stone"), self.element.layers
        if total := sum(layer.thickness for layer in layers):
            weights = (
                self._catalogue.of_member(one.material, one.category).unit_weight * one.thickness for one in layers
            )
            return min(sum(weights) / total, densest)
        return min(
            max((one.unit_weight for one in self.materials), default=self._catalogue.unit_weight("concrete")), densest
        )

    @property
    def weight(self) -> float:
        return self.volume * self.unit_weight

    @property
    def earth(self) -> float:
        """The thickness of the earth in it."""
        layers = (one for one in self.element.layers if self._catalogue.of_member(one.material).type == "earth")
        is_earth = not self.element.layers and any(material.type == "earth" for material in self.materials)
        return self.depth if is_earth else sum(layer.thickness for layer in layers)

    def is_a(self, *classes: str) -> bool:
        """Whether its class, or that of what it is a part of, begins like one of these."""
        return self.element.ifc_class.startswith(classes) or self.element.whole_class.startswith(classes)

    def hints_at(self, hint: str) -> bool:
        return hints_at(hint, self.element.label)
