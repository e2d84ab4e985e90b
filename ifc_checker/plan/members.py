"""Slabs, beams and columns, reduced to what the plan needs."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ifc_checker.model.elements import Element, Prism
from ifc_checker.model.materials import Catalogue, Material
from ifc_checker.plan import layers, solids
from ifc_checker.plan.geometry import Index, Interval, Shape, union
from ifc_checker.plan.layers import Ply
from ifc_checker.plan.strips import Strip, strips_of

_THINNEST_SLAB = 0.06


@dataclass(frozen=True, eq=False)
class Member:
    element: Element
    material: Material
    shape: Shape
    """In plan, before openings are taken out."""
    bottom: float
    top: float
    volume: float
    unit_weight: float
    """The mean over its layers."""
    core_share: float
    """The structural layer's share of the thickness."""

    @cached_property
    def thickness(self) -> float:
        """Measured vertically."""
        return self.volume / self.shape.area

    @property
    def heights(self) -> Interval:
        return self.bottom, self.top

    @property
    def is_level(self) -> bool:
        return self.top - self.bottom < self.thickness + 0.25

    @property
    def is_prism(self) -> bool:
        return self.top - self.bottom < 1.02 * self.thickness

    @property
    def may_be_concrete(self) -> bool:
        return self.material.kind in ("concrete", None)

    @property
    def is_finish(self) -> bool:
        """For slabs: screed, tiles or insulation drawn as a slab."""
        return self.material.kind == "finish" or (self.thickness < _THINNEST_SLAB and self.material.kind != "frame")

    @cached_property
    def net_shape(self) -> Shape:
        holes = [
            solids.footprint(void.solids)
            for void in self.element.voids
            if void.solids
            and min(self.top, max(s.top for s in void.solids)) - max(self.bottom, min(s.bottom for s in void.solids))
            > 0.8 * self.thickness
        ]
        return self.shape.difference(union(holes)) if holes else self.shape

    @cached_property
    def strips(self) -> list[Strip]:
        return strips_of(self.shape)


def member(element: Element, catalogue: Catalogue) -> Member | None:
    body = element.solids
    shape = solids.footprint(body)
    if shape.area < 1e-6:
        return None
    bottom, top = min(solid.bottom for solid in body), max(solid.top for solid in body)
    if len(body) == 1 and isinstance(body[0], Prism):
        volumes = [shape.area * (top - bottom)]
    else:
        volumes = [sum(map(solids.volume, part.solids)) for part in element.bodies]
    if len(element.bodies) > 1:
        plies = [
            Ply(catalogue.of_member(part.material), size) for part, size in zip(element.bodies, volumes, strict=True)
        ]
    else:
        plies = [Ply(catalogue.of_member(name), thickness) for name, thickness in element.layers if thickness > 0]
    plies = layers.joined(plies)
    if not plies:
        named = [catalogue.of_member(name) for name in element.materials or [f"{element.name} {element.description}"]]
        plies = [Ply(min(named, key=_rank), 1.0)]
    core = min(plies, key=lambda ply: (_rank(ply.material), -ply.thickness))
    total = sum(ply.thickness for ply in plies) or 1.0
    # A timber layer in a floor stands for joists, mostly air; its solid weight errs on the heavy side.
    unit_weight = sum(ply.material.unit_weight * ply.thickness for ply in plies) / total
    volume = min(sum(volumes), shape.area * (top - bottom))
    return Member(element, core.material, shape, bottom, top, volume, unit_weight, core.thickness / total)


def indexed(members: Sequence[Member]) -> Index[Member]:
    return Index(members, [one.shape for one in members])


def _rank(material: Material) -> int:
    return ("concrete", "frame", "masonry", None, "finish").index(material.kind)
