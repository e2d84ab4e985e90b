"""Slabs, beams and columns, by themselves and as the ties of a wall."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ifc_checker.base.units import Metres, Ratio
from ifc_checker.geometry import solids
from ifc_checker.geometry.intervals import Interval, overlap
from ifc_checker.geometry.shapes import Shape, union
from ifc_checker.geometry.tolerances import FLUSH
from ifc_checker.model.elements import Element
from ifc_checker.model.materials import Material
from ifc_checker.plan.tolerances import THROUGH

_THINNEST_SLAB: Metres = 0.06
"""A thinner slab is a screed or a tiling, unless it is of timber or steel."""
_GREATEST_FALL: Metres = 0.25
"""A member that rises less than this over its length is level, as a flat roof laid to falls is."""
_PRISM: Ratio = 1.02
"""A member whose whole height is within this multiple of its mean thickness has a level top and underside."""
_AT_THE_JAMB: Metres = 0.1
"""A column this near to a jamb or an end stands at it. A frame or a skin of brick may lie between."""


@dataclass(frozen=True, eq=False)
class Member:
    """A slab, roof, beam, column or footing."""

    element: Element
    material: Material
    """The material of its structural layer."""
    shape: Shape
    """Its plan, before openings are taken out."""
    bottom: float
    top: float
    volume: float
    unit_weight: float
    """The mean over its layers, in kN/m³."""
    core_share: float
    """The structural layer's share of the thickness."""

    @cached_property
    def thickness(self) -> float:
        """Its mean thickness, measured vertically."""
        return self.volume / self.shape.area

    @property
    def heights(self) -> Interval:
        return self.bottom, self.top

    @property
    def is_level(self) -> bool:
        return self.top - self.bottom < self.thickness + _GREATEST_FALL

    @property
    def is_prism(self) -> bool:
        return self.top - self.bottom < _PRISM * self.thickness

    @property
    def may_be_concrete(self) -> bool:
        return self.material.kind in ("concrete", None)

    @property
    def is_finish(self) -> bool:
        """Whether a slab is only a screed, a tiling or insulation."""
        return self.material.kind == "finish" or (self.thickness < _THINNEST_SLAB and self.material.kind != "frame")

    @property
    def is_floor_finish(self) -> bool:
        """Whether a slab is only the finish on a floor or a flat roof. A sloping one may be the roof itself."""
        return self.is_level and self.is_finish

    @property
    def is_structural_floor(self) -> bool:
        """Whether a slab is a floor or a flat roof, and not the finish on one."""
        return self.is_level and not self.is_finish

    @cached_property
    def net_shape(self) -> Shape:
        """Its plan without the openings that go through it."""
        holes = [
            solids.footprint(void.solids)
            for void in self.element.voids
            if void.solids and overlap(self.heights, solids.heights_of(void.solids)) > THROUGH * self.thickness
        ]
        return self.shape.difference(union(holes)) if holes else self.shape

    def depth_with(self, slabs: Sequence["Member"], bottom: float, top: float) -> float:
        """The depth of a beam between two heights, together with the thinnest of the slabs that are cast on it."""
        cast_with = [
            slab.bottom + slab.thickness * slab.core_share if slab.core_share < 1 else slab.top
            for slab in slabs
            if self.may_be_concrete and slab.bottom < top + FLUSH and slab.top > bottom
        ]
        return max(top, min(cast_with, default=top)) - bottom


class InWall(NamedTuple):
    """A beam or column that lies in a wall's plane, in the coordinates of that wall's line."""

    member: Member
    start: float
    end: float
    right: float
    left: float

    @property
    def stretch(self) -> Interval:
        return self.start, self.end

    @property
    def across(self) -> Interval:
        return self.right, self.left

    @property
    def length(self) -> float:
        """Its size along the wall."""
        return self.end - self.start

    @property
    def width(self) -> float:
        """Its size across the wall."""
        return self.left - self.right

    def stands_at(self, position: float) -> bool:
        return self.start - _AT_THE_JAMB <= position <= self.end + _AT_THE_JAMB


class Lintel(NamedTuple):
    """The beam over an opening."""

    member: Member
    bearing: float
    """How far the shorter of its two ends runs past the jamb."""
    depth: float
    width: float
    """Its size across the wall, together with the beams beside it."""
    is_bond_beam: bool


class BondBeam(NamedTuple):
    """The beams along one stretch of a wall's top."""

    start: float
    end: float
    bottom: float
    top: float
    depth: float
    """Its depth together with a concrete slab that is cast on it."""
    width: float
    members: tuple[Member, ...]

    @property
    def stretch(self) -> Interval:
        return self.start, self.end

    @property
    def heights(self) -> Interval:
        return self.bottom, self.top
